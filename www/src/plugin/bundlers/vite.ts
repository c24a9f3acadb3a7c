// `schwa/vite`.

import { existsSync } from "node:fs";
import { resolve } from "node:path";

import type { ResolvedConfig, ViteDevServer } from "vite";

import type { Asset } from "../asset.ts";
import { type Loading, pluginFor, SCHEME_ID } from "../index.ts";
import { Emitter } from "./emitter.ts";

export type { Options } from "../options.ts";

/** Serves the modules from memory, and reloads the page when a file that one was made from changes. */
class Development {
  /** Both by the id of a Scheme module. */
  private readonly assets = new Map<string, Asset>();
  private readonly sources = new Map<string, string[]>();

  constructor(private readonly server: ViteDevServer) {
    server.middlewares.use((request, response, next) => {
      const [, name, isMap] = /\/@schwa\/([\w-]+\.wasm)(\.map)?$/.exec(request.url ?? "") ?? [];
      const asset = [...this.assets.values()].find((each) => each.name === name);
      if (!asset) return next();
      response.setHeader("content-type", isMap ? "application/json" : "application/wasm");
      response.end(isMap ? asset.sourceMap : asset.wasm);
    });
    // Vite's own graph has no edges for a module that failed, or to a file that is missing.
    server.watcher.on("all", (_, path) => this.reload(resolve(path)));
  }

  loading(id: string): Loading {
    const asFile = (asset: Asset): string => {
      this.assets.set(id, asset);
      const path = JSON.stringify(`${this.server.config.base}@schwa/${asset.name}`);
      // Through a variable, so that Vite does not look for such a file.
      return `const $path = ${path}, $wasm = new URL($path, import.meta.url);`;
    };
    return {
      wantsSourceMap: true,
      asFile,
      asImport() {
        throw new Error(
          `Vite's development server has no files for wasm: "import"; give that option only to its build`,
        );
      },
      watch: (files) => {
        this.sources.set(id, files);
        this.server.watcher.add(files.filter((file) => existsSync(file)));
      },
    };
  }

  private reload(path: string): void {
    const { moduleGraph, ws } = this.server;
    const stale = [...this.sources].filter(([, files]) => files.includes(path));
    for (const [id] of stale) {
      const module = moduleGraph.getModuleById(id);
      if (module) moduleGraph.invalidateModule(module);
    }
    if (stale.length) ws.send({ type: "full-reload" });
  }
}

export default pluginFor(() => {
  const emitter = new Emitter();
  let config: ResolvedConfig;
  let development: Development | undefined;
  return {
    hooks: {
      enforce: "pre",
      resolveId: (id) => emitter.resolve(id),
      vite: {
        config(given) {
          // Before Vite 7, the first to tell its version, the default target has no top-level await.
          const needsTarget = !this?.meta?.viteVersion && given.build?.target === undefined;
          return {
            // The package needs no bundling, and finding it late would reload the page.
            optimizeDeps: { exclude: ["schwa"] },
            build: needsTarget ? { target: "es2022" } : {},
          };
        },
        configResolved: (resolved) => void (config = resolved),
        configureServer: (server) => void (development = new Development(server)),
        handleHotUpdate: ({ modules }) => modules.filter(({ id }) => !SCHEME_ID.test(id ?? "")),
        generateBundle(_, bundle) {
          emitter.finish(this, bundle, true);
        },
      },
    },
    loading(context, id, isForServer) {
      if (development) return { ...development.loading(id), isForServer };
      return {
        ...emitter.carrier(context, config.build.assetsDir, Boolean(config.build.sourcemap)),
        isForServer,
        watch: (files) => files.forEach((file) => context.addWatchFile(file)),
      };
    },
  };
}).vite;
