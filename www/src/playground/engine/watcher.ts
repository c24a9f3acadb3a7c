// Answers what a watched program tells its host: the values of its expressions, and its steps.

import type { Session, Site } from "../../compiler/index.ts";
import { OUT_OF_MEMORY } from "../../loader/error.ts";
import { type Evaluator, SchemeError } from "../../loader/index.ts";
import { Operation, Special, Tag } from "../../loader/layout.ts";
import type { Outbox } from "./outbox.ts";
import { type StepView, Stepping } from "./stepping.ts";
import { StepReader } from "./steps.ts";
import { VOID, Words, special, tagOf } from "./words.ts";

const VALUE_BYTES = 20_000;
/** As an answer, this interrupts the program. */
const UNWIND = special(Special.UNWIND);

export class Watcher {
  stepping?: Stepping;
  private readonly siteOf: (number: number) => Site;

  /** `showStep` is given if the program is to be stepped. */
  constructor(
    private readonly session: Session,
    source: string,
    private readonly outbox: Outbox,
    private readonly showStep?: (view: StepView) => void,
  ) {
    this.siteOf = session.sites(source);
  }

  /** For the loader's option of that name. */
  readonly evaluator: Evaluator = (machine) => {
    const askCompiler = this.session.evaluator(machine);
    const words = new Words(machine.wasm);
    if (this.showStep) this.stepping = new Stepping(new StepReader(words, this.siteOf), this.showStep);
    return (operation, a, b) => {
      if (operation > Operation.SHOW_VALUE) return this.step(operation, a, b);
      // The compiler may take a while, and a value must come after what was printed for it.
      machine.wasm.flush();
      if (operation === Operation.SHOW_VALUE) return this.showValues(words, a, b);
      const answer = askCompiler(operation, a, b);
      if (answer === UNWIND) throw new SchemeError(OUT_OF_MEMORY);
      return answer;
    };
  };

  private step(operation: Operation, position: bigint, value: bigint): bigint {
    // A macro's transformer may call a stepped procedure, and the compiler cannot wait.
    if (!this.stepping || this.stepping.hasEnded || this.session.working) return VOID;
    this.stepping.hear(operation, position, value);
    return this.stepping.isDue ? UNWIND : VOID;
  }

  private showValues(words: Words, value: bigint, site: bigint): bigint {
    for (const result of words.results(value)) {
      const form = tagOf(site) === Tag.BOOLEAN ? undefined : this.siteOf(Number(site)).range;
      const { text, graph } = words.show(result, VALUE_BYTES);
      this.outbox.writeApart("value", `${text}\n`, { form, graph });
    }
    return VOID;
  }
}
