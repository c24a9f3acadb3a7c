// A run's pictures, side by side on the stage.

import { element } from "../dom.ts";

/** Puts a picture in its place, counted from 0, and gives the canvas that shows it. */
export function showPicture(stage: HTMLElement, place: number, bitmap: ImageBitmap): HTMLCanvasElement {
  stage.hidden = false;
  const canvas = stage.querySelectorAll("canvas")[place] ?? addCanvas(stage, place);
  const isNew = canvas.width === 0;
  canvas.width = bitmap.width;
  canvas.height = bitmap.height;
  canvas.getContext("2d")!.drawImage(bitmap, 0, 0);
  bitmap.close();
  if (isNew) stage.scrollLeft = stage.scrollWidth;
  // The keyboard must be able to scroll a row of several.
  if (place > 0) stage.tabIndex = 0;
  else stage.removeAttribute("tabindex");
  return canvas;
}

function addCanvas(stage: HTMLElement, place: number): HTMLCanvasElement {
  const ariaLabel = place === 0 ? "Picture" : `Picture ${place + 1}`;
  return stage.appendChild(element("canvas", { role: "img", ariaLabel, width: 0 }));
}
