// The keys and the pointer, as a program that draws sees them.

/** The pointer's button among the keys. No key has a name in capitals. */
export const POINTER = "POINTER";

export interface Controls {
  down: Set<string>;
  /** What has gone down during the latest frame, even if it is up again. */
  pressed: Set<string>;
  /** In the picture's pixels. */
  x: number;
  y: number;
}

export function idleControls(): Controls {
  return { down: new Set(), pressed: new Set(), x: 0, y: 0 };
}

/** A program's `left` and a browser's `ArrowLeft` are one key, and so are `a` and `A`. */
export function keyNamed(name: string): string {
  return name === " " ? "space" : name.toLowerCase().replace(/^arrow/, "");
}

/**
 * Keeps `controls` up to date. Keys are heard on `keyboard`, but not those typed into a field. The
 * browser does not scroll for a key, or for a touch, that is among the `wanted`.
 */
export function watchControls(canvas: HTMLCanvasElement, keyboard: EventTarget, wanted: Set<string>): Controls {
  const controls = idleControls();
  /** By physical key, since Shift may change what a key is called while it is down. */
  const held = new Map<string, string>();

  function press(code: string, key: string): void {
    if (held.has(code)) return;
    held.set(code, key);
    controls.down.add(key);
    controls.pressed.add(key);
  }

  function release(code: string): void {
    held.delete(code);
    controls.down = new Set(held.values());
  }

  function track({ clientX, clientY }: PointerEvent): void {
    const style = getComputedStyle(canvas);
    const inset = (side: string): number =>
      parseFloat(style.getPropertyValue(`padding-${side}`)) + parseFloat(style.getPropertyValue(`border-${side}-width`));
    const box = canvas.getBoundingClientRect();
    const width = box.width - inset("left") - inset("right");
    const height = box.height - inset("top") - inset("bottom");
    const stretch = [width / canvas.width, height / canvas.height];
    // With `object-fit: contain` the picture keeps its shape, in the middle of the element.
    const [across, along] = style.objectFit === "contain" ? stretch.map(() => Math.min(...stretch)) : stretch;
    controls.x = canvas.width / 2 + (clientX - box.left - inset("left") - width / 2) / across;
    controls.y = canvas.height / 2 + (clientY - box.top - inset("top") - height / 2) / along;
  }

  keyboard.addEventListener("keydown", (event) => {
    const { code, key, ctrlKey, metaKey, altKey } = event as KeyboardEvent;
    const target = event.composedPath()[0] as HTMLElement;
    if (!key || target.isContentEditable || target.matches?.("input, textarea, select")) return;
    const name = keyNamed(key);
    press(code || name, name);
    // Tab always leaves, and shortcuts stay the browser's.
    if (wanted.has(name) && name !== "tab" && !(ctrlKey || metaKey || altKey)) event.preventDefault();
  });
  keyboard.addEventListener("keyup", (event) => {
    const { code, key } = event as KeyboardEvent;
    release(code || keyNamed(key ?? ""));
  });
  keyboard.addEventListener("blur", () => [...held.keys()].forEach(release));
  canvas.addEventListener("pointermove", track);
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    track(event);
    press(POINTER, POINTER);
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  });
  for (const type of ["pointerup", "pointercancel"]) canvas.addEventListener(type, () => release(POINTER));
  canvas.addEventListener("touchmove", (event) => wanted.has(POINTER) && event.preventDefault(), { passive: false });
  return controls;
}
