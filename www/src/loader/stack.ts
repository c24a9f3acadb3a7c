/**
 * How much shadow stack this thread's own stack has room for, or 0 if that is no more than a module
 * assumes. Each argument of a call takes eight bytes of the engine's stack, and so may each byte of
 * the shadow stack. A third is left for whatever calls into the module.
 */
export function roomForStack(): number {
  for (const length of [105_000, 54_000]) {
    try {
      Reflect.apply(() => {}, null, { length });
      return (length * 2) / 3;
    } catch {
      // The stack is smaller than that.
    }
  }
  return 0;
}
