// `schwa/rollup`.

import { pluginFor } from "../index.ts";
import { Emitter } from "./emitter.ts";

export type { Options } from "../options.ts";

export default pluginFor(() => {
  const emitter = new Emitter();
  return {
    hooks: {
      resolveId: (id) => emitter.resolve(id),
      rollup: {
        generateBundle(this: never, output: { sourcemap: unknown }, bundle: never) {
          emitter.finish(this, bundle, Boolean(output.sourcemap));
        },
      },
    },
    loading: (context) => ({
      // Rollup says only later whether an output has source maps.
      ...emitter.carrier(context, "assets", true),
      watch: (files) => files.forEach((file) => context.addWatchFile(file)),
    }),
  };
}).rollup;
