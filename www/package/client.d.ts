// The type of `import load from "./NAME.scm?load"`, which runs nothing until it is called.

declare module "*?load" {
  import type { Outcome, RunOptions } from "schwa";

  /** Makes a new instance and runs its body. */
  export default function load<Exports = Outcome["exports"]>(
    options?: RunOptions,
  ): Promise<{ exports: Exports; exitCode: number }>;
}
