// Gives an animation the keys and the pointer of the canvas that shows it.

import { type Controls, watchControls } from "../loader/canvas/controls.ts";

const watched = new WeakMap<HTMLCanvasElement, { controls: Controls; wanted: Set<string> }>();

/** What has happened since the last call. `keys` are those that the program has asked about. */
export function takeControls(canvas: HTMLCanvasElement, keys: Set<string>): Controls {
  if (!watched.has(canvas)) {
    const wanted = new Set<string>();
    watched.set(canvas, { controls: watchControls(canvas, canvas, wanted), wanted });
  }
  const { controls, wanted } = watched.get(canvas)!;
  if (keys.size && !wanted.size) {
    // A game takes the keyboard from the editor once, and after that a click or Tab does.
    canvas.tabIndex = 0;
    canvas.focus({ preventScroll: true });
  }
  for (const key of keys) wanted.add(key);
  const taken = structuredClone(controls);
  controls.pressed.clear();
  return taken;
}
