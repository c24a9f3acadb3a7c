import type { Status } from "./layout.ts";

/** What a module built for the web exports; `docs/runtime.md` describes each. */
export interface RawExports extends WebAssembly.Exports {
  memory: WebAssembly.Memory;
  _start(): void;
  flush(): void;
  set_heap_limit(bytes: number): void;
  set_stack_bytes(bytes: number): void;
  run_entry(): Status;
  call(count: number): Status;
  proceed(): Status;
  reset(): void;
  allocate(bytes: number): number;
  intern_symbol(): number;
  name_symbol(): number;
  /** Only in a module that makes direct calls. */
  seal(stackPointer: number): void;
  hold(): number;
  fetch(id: number): void;
  release(id: number): void;
  watch(): number;
  fetch_watched(id: number): void;
  next_dead(): number;
  identify(): number;
}
