// `schwa/esbuild`.

import { writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

import type { BuildResult, PluginBuild } from "esbuild";

import type { Asset } from "../asset.ts";
import { pluginFor } from "../index.ts";

export type { Options } from "../options.ts";

const NAMESPACE = "schwa-asset";

/** esbuild names and places the modules, so each map goes where its module turns out to be. */
function addSourceMaps({ initialOptions }: PluginBuild, result: BuildResult, assets: Map<string, Asset>): void {
  for (const [output, { inputs }] of Object.entries(result.metafile?.outputs ?? {})) {
    const asset = output.endsWith(".wasm") && assets.get(Object.keys(inputs)[0]?.slice(NAMESPACE.length + 1));
    if (!asset || !asset.sourceMap) continue;
    const path = resolve(initialOptions.absWorkingDir ?? "", dirname(output), `${asset.name}.map`);
    const text = asset.sourceMap;
    if (result.outputFiles) result.outputFiles.push({ path, text, contents: Buffer.from(text), hash: asset.name });
    else writeFileSync(path, text);
  }
}

export default pluginFor(() => {
  const assets = new Map<string, Asset>();
  let wantsSourceMap = false;
  const importAs = (binding: string, loader: "file" | "copy", asset: Asset): string => {
    assets.set(asset.name, asset);
    return `import ${binding} from "${NAMESPACE}:${loader}:${asset.name}";`;
  };
  return {
    hooks: {
      esbuild: {
        onLoadFilter: /\.(scm|sld|sls|sps|ss)$/,
        loader: "js",
        config(options) {
          wantsSourceMap = Boolean(options.sourcemap);
          options.metafile ||= wantsSourceMap;
        },
        setup(build) {
          build.onResolve({ filter: /^schwa-asset:/ }, ({ path }) => {
            const [namespace, loader, name] = path.split(":");
            return { namespace, path: name, pluginData: loader };
          });
          build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path, pluginData }) => ({
            contents: assets.get(path)!.wasm,
            loader: pluginData,
          }));
          build.onEnd((result) => addSourceMaps(build, result, assets));
        },
      },
    },
    loading: (context) => ({
      wantsSourceMap,
      asFile: (asset) => `${importAs("$path", "file", asset)}\nconst $wasm = new URL($path, import.meta.url);`,
      asImport: (asset) => importAs("$wasm", "copy", asset),
      watch: (files) => files.forEach((file) => context.addWatchFile(file)),
    }),
  };
}).esbuild;
