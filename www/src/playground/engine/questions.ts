// What the page may ask about a program, and how the analyzer's worker answers.

import type { Analysis } from "../../compiler/analysis.ts";
import type { CompileOptions, Compiler } from "../../compiler/index.ts";
import { type WatLink, printWat } from "../../compiler/printer.ts";
import { PROGRAM_FILE, type Program } from "./protocol.ts";

export interface Stages {
  expanded: string;
  optimized: string;
  flow: string;
  wat: string;
  links: WatLink[];
}

export interface Asking {
  question: Question;
  program: Program;
  /** For `inspect`. */
  printer?: WebAssembly.Module;
  /** For the questions about a place in the source. */
  offset?: number;
}

function optionsOf({ optimize, files }: Program): CompileOptions {
  return { name: PROGRAM_FILE, optimize, files };
}

function atOffset<T>(ask: (analysis: Analysis, offset: number) => T): (compiler: Compiler, asking: Asking) => T {
  return (compiler, { program, offset }) => {
    const analysis = compiler.analyze(program.source, optionsOf(program));
    try {
      return ask(analysis, offset!);
    } finally {
      analysis.close();
    }
  };
}

const answerers = {
  hover: atOffset((analysis, offset) => analysis.hover(offset)),
  call: atOffset((analysis, offset) => analysis.signatureHelp(offset)),
  completions: atOffset((analysis, offset) => analysis.completions(offset)),
  check: (compiler: Compiler, { program }: Asking) => compiler.check(program.source, optionsOf(program)),
  build: (compiler: Compiler, { program }: Asking) => compiler.build(program.source, optionsOf(program)),
  buildForPlayer(compiler: Compiler, { program }: Asking): ReturnType<Compiler["build"]> {
    const options = { ...optionsOf(program), interruptible: true };
    const { wasm, libraries, needsCompiler, report, session } = compiler.compile(program.source, options);
    session.close();
    return { wasm, libraries, needsCompiler, report };
  },
  async inspect(compiler: Compiler, { program, printer }: Asking): Promise<{ stages?: Stages }> {
    const inspection = compiler.inspect(program.source, optionsOf(program));
    if (!inspection) return {};
    const { module, ...dumps } = inspection;
    return { stages: { ...dumps, ...(await printWat(printer!, module, program.source)) } };
  },
};

export type Question = "hover" | "call" | "completions" | "check" | "build" | "buildForPlayer" | "inspect";
export type Answer<Q extends Question> = Awaited<ReturnType<(typeof answerers)[Q]>>;

export async function answer(compiler: Compiler, asking: Asking): Promise<Answer<Question>> {
  return answerers[asking.question](compiler, asking);
}
