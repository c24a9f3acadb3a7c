// The bundler plugin: an import of a Scheme file gives its exports. `bundlers` has the entry for each.

import { relative, resolve, sep } from "node:path";

import { createUnplugin } from "unplugin";
import type {
  UnpluginBuildContext,
  UnpluginContext,
  UnpluginInstance,
  UnpluginMessage,
  UnpluginOptions,
} from "unplugin";

import { asText, type Carrier, newAsset } from "./asset.ts";
import { type Built, build } from "./compiler.ts";
import { moduleText, writeDeclarations } from "./module.ts";
import { buildWords, type Options } from "./options.ts";

export type LoadContext = UnpluginBuildContext & UnpluginContext;

/** What a bundler gives for one Scheme file. */
export interface Loading extends Carrier {
  /** The code will run where no assets are served, so it needs the module inline. */
  isForServer?: boolean;
  /** The module depends on these files, some of which may not exist yet. */
  watch(files: string[]): void;
}

/** `hooks` are in the bundler's own terms. */
export interface Bundler {
  hooks: Omit<UnpluginOptions, "name">;
  loading(context: LoadContext, id: string, isForServer: boolean): Loading;
}

/** The queries by which bundlers ask for a file itself are left to them. */
export const SCHEME_ID = /^[^\0?]*\.(scm|sld|sls|sps|ss)(\?(?!(.*&)?(raw|url|inline)(&|=|$)).*)?$/;

export function pluginFor(newBundler: () => Bundler): UnpluginInstance<Options | undefined, false> {
  return createUnplugin<Options | undefined, false>((options = {}) => {
    const bundler = newBundler();
    return {
      name: "schwa",
      ...bundler.hooks,
      load: {
        filter: { id: SCHEME_ID },
        handler(id, given?: { ssr?: boolean }) {
          return load(this, id, bundler.loading(this, id, given?.ssr ?? false), options);
        },
      },
    };
  });
}

async function load(context: LoadContext, id: string, loading: Loading, options: Options): Promise<string> {
  const [file, query] = id.split("?");
  // Backtraces show this name, so it must not give away the folders of the machine that built it.
  const name = relative(process.cwd(), file).replaceAll(sep, "/");
  const built = await build(buildWords(name, options));
  loading.watch([...new Set([resolve(file), ...built.files])]);
  if (!built.wasm) {
    // Some bundlers note the error and go on.
    context.error(messageOf(built, "error"));
    return "export {};";
  }
  if (built.report) context.warn(messageOf(built, "warning"));
  if (built.needsCompiler) context.warn(`${name} uses eval or load, so the bundle carries Schwa's compiler`);
  if (options.types !== false && !/[\\/]node_modules[\\/]/.test(file)) {
    try {
      writeDeclarations(file, built);
    } catch (error) {
      context.warn(`cannot write the types of ${name}: ${(error as Error).message}`);
    }
  }
  const delivery = options.wasm ?? (loading.isForServer ? "inline" : "file");
  const hasMap = loading.wantsSourceMap && delivery !== "inline";
  const asset = newAsset(file, built.wasm, hasMap ? built.sourceMap : undefined);
  const bind = { file: loading.asFile, import: loading.asImport, inline: asText }[delivery];
  if (!bind) throw new Error(`the option wasm takes "file", "inline" or "import", not ${JSON.stringify(delivery)}`);
  return moduleText(built, name, bind(asset), new URLSearchParams(query).has("load"));
}

/** The whole report, at the place of its first diagnostic of this severity. */
function messageOf({ report, diagnostics }: Built, severity: string): UnpluginMessage {
  const message = report.trimEnd().replace(`${severity}: `, "");
  const label = diagnostics.find((diagnostic) => diagnostic.severity === severity)?.labels[0];
  if (!label) return { message };
  const file = resolve(label.file);
  return { message, id: file, loc: { file, line: label.start.line, column: label.start.column - 1 } };
}
