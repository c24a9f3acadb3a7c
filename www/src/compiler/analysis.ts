// What an editor asks about its text. It need not be balanced. Offsets count UTF-16 units.

import * as glue from "../../generated/compiler.js";
import type { Range } from "./diagnostics.ts";
import type { Held } from "./session.ts";

/** A name that the user has defined or bound, with the comment above its definition. */
export interface OwnName {
  kind: "procedure" | "syntax" | "variable";
  signatures: string[];
  /** Backticks mark code. It is empty if nothing is said. */
  text: string;
}

/** A name to look up in the reference: what `library` exports as `standard`. */
export interface StandardName {
  library: string;
  standard: string;
}

export type Description = OwnName | StandardName;

export interface Hover extends Range {
  description: Description;
}

/** The range is the part of a name that has been typed. Locals come first. */
export interface Completions extends Range {
  names: { name: string; description: Description }[];
}

export interface Call {
  description: Description;
  /** Which operand the cursor is at, from 0. */
  operand: number;
}

export class Analysis {
  constructor(
    private readonly held: Held<glue.Analysis>,
    private readonly source: string,
  ) {}

  hover(offset: number): Hover | undefined {
    const answer = this.ask<[number, number, Description]>("hover", offset);
    if (!answer) return undefined;
    const [before, length, description] = answer;
    return { from: offset - before, to: offset - before + length, description };
  }

  /** The names in scope that have the typed letters in order. Nothing in a comment or a literal. */
  completions(offset: number): Completions | undefined {
    const answer = this.ask<[number, ...[string, Description][]]>("completions", offset);
    if (!answer) return undefined;
    const [typed, ...names] = answer;
    return { from: offset - typed, to: offset, names: names.map(([name, description]) => ({ name, description })) };
  }

  /** The innermost call or use of syntax around the cursor. */
  signatureHelp(offset: number): Call | undefined {
    const answer = this.ask<[number, Description]>("call", offset);
    return answer && { operand: answer[0], description: answer[1] };
  }

  close(): void {
    this.held.close();
  }

  private ask<T>(question: "hover" | "completions" | "call", offset: number): T | undefined {
    const decoded = this.source.slice(0, offset).replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
    const bytes = new TextEncoder().encode(decoded).length;
    const json = this.held.use((raw) => raw[question](bytes));
    return json === undefined ? undefined : (JSON.parse(json) as T);
  }
}

/** Where a signature has the parameter that takes an operand. The compiler must have been loaded. */
export function parameterOf(signature: string, operand: number): Range | undefined {
  const range = glue.parameterOf(signature, operand);
  return range.length > 0 ? { from: range[0], to: range[1] } : undefined;
}
