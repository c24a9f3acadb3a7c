// What the names in an editor mean. The compiler's analysis says which definition a name refers to, and the
// reference has the words for a standard one.

import type { Description } from "../../compiler/analysis.ts";
import type { Range } from "../../compiler/index.ts";
import { PRELUDE, type Reference, fetchReference } from "../../reference/entries.ts";
import type { Analyzer, Answer } from "../engine/analyzer.ts";
import type { Program } from "../engine/protocol.ts";

export interface Meaning {
  name: string;
  signatures: string[];
  text: string;
  /** Only a standard name has one. */
  library?: string;
}

function meaningOf(name: string, description: Description, reference?: Reference): Meaning {
  if (!("standard" in description)) return { name, ...description };
  const entry = reference?.find(description.standard, description.library);
  // The prelude only passes names on, so a library that is their home says more.
  const home = description.library === PRELUDE ? entry?.libraries[0] : undefined;
  const library = home ?? description.library;
  return { name: description.standard, signatures: entry?.signatures ?? [], text: entry?.text ?? "", library };
}

export class Names {
  /**
   * `programOf` gives a program whose source ends in the given text. `others` gives names that it
   * does not define, such as those from earlier REPL entries.
   */
  constructor(
    private readonly analyzer: Analyzer,
    private readonly programOf: (text: string) => Program,
    readonly others: () => string[] = () => [],
  ) {}

  /** The name at an offset. */
  async at(text: string, offset: number): Promise<(Range & { meaning: Meaning }) | undefined> {
    const { answer, shift, reference } = await this.ask("hover", text, offset);
    if (!answer) return undefined;
    const range = { from: answer.from - shift, to: answer.to - shift };
    return { ...range, meaning: meaningOf(text.slice(range.from, range.to), answer.description, reference) };
  }

  /** The operator of the innermost call around an offset. */
  async operatorAround(text: string, offset: number): Promise<Meaning | undefined> {
    const { answer, reference } = await this.ask("call", text, offset);
    return answer && meaningOf("", answer.description, reference);
  }

  /** The names in scope that could finish the one before an offset. */
  async finishing(text: string, offset: number): Promise<Map<string, Meaning>> {
    const { answer, reference } = await this.ask("completions", text, offset);
    return new Map(answer?.names.map(({ name, description }) => [name, meaningOf(name, description, reference)]));
  }

  /** Editing goes on without the compiler or the reference, so their failures only leave things out. */
  private async ask<Q extends "hover" | "call" | "completions">(
    question: Q,
    text: string,
    offset: number,
  ): Promise<{ answer?: Answer<Q>; shift: number; reference?: Reference }> {
    const program = this.programOf(text);
    const shift = program.source.length - text.length;
    const [answer, reference] = await Promise.all([
      this.analyzer.ask(question, program, { offset: offset + shift }).catch(() => undefined),
      fetchReference().catch(() => undefined),
    ]);
    return { answer, shift, reference };
  }
}
