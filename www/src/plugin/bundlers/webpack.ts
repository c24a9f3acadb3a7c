// `schwa/webpack`.

import { existsSync } from "node:fs";

import { pluginFor } from "../index.ts";

export type { Options } from "../options.ts";

/** What the plugin uses of webpack's loader context. Its files outlast a cached module's first build. */
interface LoaderContext {
  sourceMap?: boolean;
  emitFile(name: string, contents: Buffer | string): void;
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
}

export default pluginFor(() => ({
  hooks: {},
  loading(context) {
    const { loaderContext: loader } = context.getNativeBuildContext!() as { loaderContext: LoaderContext };
    return {
      wantsSourceMap: Boolean(loader.sourceMap),
      asFile({ name, wasm, sourceMap }) {
        loader.emitFile(name, Buffer.from(wasm));
        if (sourceMap) loader.emitFile(`${name}.map`, sourceMap);
        return `const $wasm = new URL(__webpack_public_path__ + "${name}", __webpack_base_uri__);`;
      },
      asImport() {
        throw new Error('webpack cannot leave the import of a module to the host; use wasm: "file" or "inline"');
      },
      watch(files) {
        for (const file of files) loader[existsSync(file) ? "addDependency" : "addMissingDependency"](file);
      },
    };
  },
})).webpack;
