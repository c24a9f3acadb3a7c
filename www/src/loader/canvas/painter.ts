// The drawing behind `(schwa canvas)`, which checks the arguments. A page and the playground each
// give it a stage.

import type { HostFunction } from "../bridge.ts";
import { type Controls, keyNamed, POINTER } from "./controls.ts";

export const DEFAULT_SIZE = [640, 400] as const;

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;
/** Red, green and blue in the low three bytes, and transparency above them. */
type Colour = number;
/** False for a filled shape. */
type Thickness = number | false;

export interface Stage {
  /** The context to draw on, blank, and at this size if one is given. It throws if there is none. */
  open(size?: readonly [number, number]): Context;
  /** The picture has changed. The stage calls `settle` before it shows it. */
  drew(): void;
  /** Settles once the picture is on screen. */
  nextFrame(): Promise<void>;
  /** The keys and the pointer. `key` is one that the program asks about. */
  controls(key?: string): Controls;
}

/** Pixels go through the context until there are this many in a row, and then into a copy of its bytes. */
const PIXELS_AS_SHAPES = 500;
const MAX_STYLES = 4096;

function colourNamed(name: string): Colour | false {
  const probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true })!;
  // A context ignores a colour that it cannot read, so the gradient would stay.
  probe.fillStyle = probe.createLinearGradient(0, 0, 0, 0);
  probe.fillStyle = name;
  if (typeof probe.fillStyle !== "string") return false;
  probe.fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha] = probe.getImageData(0, 0, 1, 1).data;
  return (((255 - alpha) << 24) | (red << 16) | (green << 8) | blue) >>> 0;
}

export class Painter {
  private context?: Context;
  private readonly styles = new Map<number, string>();
  private pixels?: ImageData;
  private pixelsInARow = 0;
  private firstFrame?: number;

  constructor(private readonly stage: Stage) {}

  readonly functions: Record<string, HostFunction> = {
    /** Gives false, or why there is nothing to draw on. */
    "canvas-problem": (width?: number, height?: number) => {
      try {
        if (width || !this.context) this.open(width ? [width, height!] : undefined);
        return false;
      } catch (error) {
        return (error as Error).message;
      }
    },
    "canvas-colour": colourNamed,
    "canvas-width": () => this.context!.canvas.width,
    "canvas-height": () => this.context!.canvas.height,
    "canvas-clear": (colour: Colour) => this.clear(colour),
    "canvas-pixel": (colour: Colour, x: number, y: number) => this.pixel(colour, x, y),
    "canvas-rectangle": (colour: Colour, thickness: Thickness, x: number, y: number, width: number, height: number) => {
      const context = this.begin(colour, thickness);
      if (thickness === false) context.fillRect(x, y, width, height);
      else if (thickness > 0) context.strokeRect(x, y, width, height);
      this.stage.drew();
    },
    "canvas-circle": (colour: Colour, thickness: Thickness, x: number, y: number, radius: number) => {
      const context = this.begin(colour, thickness);
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      this.finishPath(thickness);
    },
    /** The coordinates are x and y in turn. */
    "canvas-path": (colour: Colour, thickness: Thickness, coordinates: number[]) => {
      const context = this.begin(colour, thickness);
      context.beginPath();
      for (let at = 0; at < coordinates.length; at += 2) context.lineTo(coordinates[at], coordinates[at + 1]);
      this.finishPath(thickness);
    },
    "canvas-text": (colour: Colour, text: string, x: number, y: number, size: number) => {
      const context = this.begin(colour, false);
      context.font = `${size}px system-ui, sans-serif`;
      context.fillText(text, x, y);
      this.stage.drew();
    },
    "canvas-frame": async () => {
      this.settle();
      await this.stage.nextFrame();
      const now = performance.now();
      return (now - (this.firstFrame ??= now)) / 1000;
    },
    /** Without a name, it asks about the pointer's button. */
    "canvas-key": (state: "down" | "pressed", name?: string) => {
      const key = name === undefined ? POINTER : keyNamed(name);
      return this.stage.controls(key)[state].has(key);
    },
    "canvas-pointer": (axis: "x" | "y") => this.stage.controls()[axis],
  };

  /** Puts the latest pixels into the picture. */
  settle(): void {
    if (this.pixels) this.context!.putImageData(this.pixels, 0, 0);
    this.pixels = undefined;
  }

  private open(size?: readonly [number, number]): void {
    this.settle();
    this.context = this.stage.open(size);
    if (size) this.stage.drew();
  }

  private clear(colour: Colour): void {
    const context = this.begin(colour, false);
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    this.stage.drew();
  }

  /** An engine parses a colour sooner if it has met that very string. */
  private style(colour: Colour): string {
    let style = this.styles.get(colour | 0);
    if (!style) {
      if (this.styles.size >= MAX_STYLES) this.styles.clear();
      const transparency = colour >>> 24;
      const rgb = (0x1000000 | (colour & 0xffffff)).toString(16).slice(1);
      style = `#${rgb}${transparency ? (0x1ff - transparency).toString(16).slice(1) : ""}`;
      this.styles.set(colour | 0, style);
    }
    return style;
  }

  private begin(colour: Colour, thickness: Thickness): Context {
    const context = this.context!;
    this.settle();
    this.pixelsInARow = 0;
    if (thickness === false) context.fillStyle = this.style(colour);
    else {
      context.strokeStyle = this.style(colour);
      context.lineWidth = thickness;
      context.lineCap = "round";
    }
    return context;
  }

  private finishPath(thickness: Thickness): void {
    if (thickness === false) this.context!.fill();
    else if (thickness > 0) this.context!.stroke();
    this.stage.drew();
  }

  private pixel(colour: Colour, x: number, y: number): void {
    const context = this.context!;
    if (++this.pixelsInARow < PIXELS_AS_SHAPES) {
      context.fillStyle = this.style(colour);
      context.fillRect(x, y, 1, 1);
      return this.stage.drew();
    }
    this.pixels ??= context.getImageData(0, 0, context.canvas.width, context.canvas.height);
    const { data, width, height } = this.pixels;
    if (x >= width || y >= height) return;
    const at = 4 * (y * width + x);
    const behind = (colour >>> 24) / 255;
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = data[at + channel] * behind + ((colour >> (16 - 8 * channel)) & 255) * (1 - behind);
    }
    this.stage.drew();
  }
}

/** Gives a canvas the look of one that nothing has been drawn on. */
export function blank(context: Context, [width, height]: readonly [number, number]): Context {
  Object.assign(context.canvas, { width, height });
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  return context;
}
