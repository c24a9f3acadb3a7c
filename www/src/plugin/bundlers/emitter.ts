// Assets for Rollup, and for Vite when it builds.

import { posix } from "node:path";

import type { Asset, Carrier } from "../asset.ts";

interface Context {
  emitFile(file: { type: "asset"; fileName: string; source: Uint8Array | string }): unknown;
}

type Bundle = Record<string, { type: string; fileName: string; imports?: string[] }>;

export class Emitter {
  /** By the path of each in the output. */
  private readonly files = new Map<string, Asset>();
  /** By the specifier of each. */
  private readonly imports = new Map<string, Asset>();

  carrier(context: Context, folder: string, wantsSourceMap: boolean): Carrier {
    return {
      wantsSourceMap,
      asFile: (asset) => {
        const fileName = posix.join(folder, asset.name);
        this.files.set(fileName, asset);
        return `const $wasm = import.meta.ROLLUP_FILE_URL_${context.emitFile({ type: "asset", fileName, source: asset.wasm })};`;
      },
      asImport: (asset) => {
        this.imports.set(`./${asset.name}`, asset);
        return `import $wasm from "./${asset.name}";`;
      },
    };
  }

  resolve(id: string): { id: string; external: true } | null {
    return this.imports.has(id) ? { id, external: true } : null;
  }

  /** Puts each imported module beside the chunks that import it, and each map beside its module. */
  finish(context: Context, bundle: Bundle, wantsSourceMap: boolean): void {
    const placed = new Map([...this.files].filter(([fileName]) => fileName in bundle));
    for (const chunk of Object.values(bundle)) {
      for (const specifier of chunk.imports ?? []) {
        const asset = this.imports.get(specifier);
        const fileName = posix.join(posix.dirname(chunk.fileName), specifier);
        if (!asset || placed.has(fileName)) continue;
        placed.set(fileName, asset);
        context.emitFile({ type: "asset", fileName, source: asset.wasm });
      }
    }
    for (const [fileName, { sourceMap }] of placed) {
      if (sourceMap && wantsSourceMap)
        context.emitFile({ type: "asset", fileName: `${fileName}.map`, source: sourceMap });
    }
  }
}
