// What threads need in order to wait without blocking the page.

import type { HostFunction } from "./bridge.ts";

export const waitFunctions: Record<string, HostFunction> = {
  "loader-sleep": (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
  /** Gives a function that says whether the promise has settled. */
  "loader-watch"(promise: unknown) {
    let isSettled = false;
    const settle = (): boolean => (isSettled = true);
    Promise.resolve(promise).then(settle, settle);
    return () => isSettled;
  },
};
