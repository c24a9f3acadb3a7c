// The playground's stage for `(schwa canvas)`. Drawing happens off screen, beside the program, and
// the page gets a copy now and then; so no amount of drawing can hold the page up.

import { type Controls, idleControls } from "../../loader/canvas/controls.ts";
import { blank, DEFAULT_SIZE, Painter } from "../../loader/canvas/painter.ts";

const COPY_MILLISECONDS = 80;
/** Past this many, each picture replaces the one before. */
const MOST_PICTURES = 24;

/** Hands the page a picture. If `waiting`, its promise settles once that is on screen. */
type Show = (bitmap: ImageBitmap, waiting: boolean) => Promise<void> | void;

function newContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  return new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })!;
}

export class Canvas {
  /** The keys that the program has asked about. */
  readonly wanted = new Set<string>();
  /** As the page saw them when it showed the latest frame. */
  controls: Controls = idleControls();
  /** Which of the run's pictures this is, counted from 0. */
  place = 0;
  private kind: "untouched" | "still" | "animation" = "untouched";
  private context?: OffscreenCanvasRenderingContext2D;
  private unsent = false;
  private nextCopy = 0;
  private timer?: number;

  private readonly painter = new Painter({
    open: (size) => this.open(size),
    drew: () => this.drew(),
    nextFrame: async () => {
      this.kind = "animation";
      this.unsent = false;
      await this.show(this.copy(), true);
      // An animation shows whole frames, unless one takes very long.
      this.nextCopy = performance.now() + 1000;
    },
    controls: (key) => {
      if (key) this.wanted.add(key);
      return this.controls;
    },
  });

  /** What `compiler/lib/schwa/canvas.sld` calls. */
  readonly functions = this.painter.functions;

  constructor(private readonly show: Show) {}

  /** Brings the page wholly up to date. */
  settle(): void {
    if (!this.unsent) return;
    this.unsent = false;
    const started = performance.now();
    void this.show(this.copy(), false);
    const now = performance.now();
    this.nextCopy = now + Math.max(COPY_MILLISECONDS, 5 * (now - started));
  }

  flushIfDue(): void {
    if (this.unsent && performance.now() >= this.nextCopy) this.settle();
  }

  /** A still picture stays on the page beside the next, but a frame of an animation does not. */
  private open(size: readonly [number, number] = DEFAULT_SIZE): OffscreenCanvasRenderingContext2D {
    if (this.kind === "still" && this.place + 1 < MOST_PICTURES) {
      this.settle();
      this.place++;
    }
    this.kind = "untouched";
    this.context = newContext(1, 1);
    blank(this.context, size);
    return this.context;
  }

  private copy(): ImageBitmap {
    this.painter.settle();
    const { canvas } = this.context!;
    const copy = newContext(canvas.width, canvas.height);
    copy.drawImage(canvas, 0, 0);
    return copy.canvas.transferToImageBitmap();
  }

  private drew(): void {
    if (this.kind === "untouched") this.kind = "still";
    // This fires when the program next waits, or when a page's event handler has returned.
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.settle();
    });
    this.unsent = true;
    this.flushIfDue();
  }
}
