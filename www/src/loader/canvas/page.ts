// `(schwa canvas)` on a page's own canvas.

import type { Part, PartOptions } from "../part.ts";
import { idleControls, watchControls } from "./controls.ts";
import { blank, type Context, DEFAULT_SIZE, Painter } from "./painter.ts";

function findCanvas(given: PartOptions["canvas"]): HTMLCanvasElement | OffscreenCanvas {
  if (given && typeof given !== "string") return given;
  if (!globalThis.document) throw new Error("there is no page to draw on, and load was given no canvas");
  const found = document.querySelector<HTMLCanvasElement>(given ?? "canvas");
  if (given && !found) throw new Error(`the page has no element that matches ${given}`);
  return found ?? (document.body ?? document.documentElement).appendChild(document.createElement("canvas"));
}

export const pageCanvas: Part = ({ options }) => {
  const wanted = new Set<string>();
  let controls = idleControls();
  let context: Context | undefined;
  let isSettled = true;

  function openContext(): Context {
    const canvas = findCanvas(options.canvas);
    const opened = canvas.getContext?.("2d") as Context | null;
    if (!opened) throw new Error("the canvas to draw on is not one, or is in use for something other than 2D drawing");
    const isElement = "hasAttribute" in canvas;
    if (isElement) controls = watchControls(canvas, window, wanted);
    // A size that the page has chosen stands until the program opens another.
    const hasSize = !isElement || canvas.hasAttribute("width");
    return blank(opened, hasSize ? [canvas.width, canvas.height] : DEFAULT_SIZE);
  }

  function settle(): void {
    isSettled = true;
    painter.settle();
  }

  const painter = new Painter({
    open(size) {
      context ??= openContext();
      return size ? blank(context, size) : context;
    },
    drew() {
      if (isSettled) queueMicrotask(settle);
      isSettled = false;
    },
    nextFrame() {
      controls.pressed.clear();
      return new Promise((resolve) => (globalThis.requestAnimationFrame ?? setTimeout)(() => resolve()));
    },
    controls(key) {
      if (key) wanted.add(key);
      return controls;
    },
  });
  return painter.functions;
};
