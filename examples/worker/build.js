import { build } from "esbuild";
import schwa from "schwa/esbuild";

await build({
  entryPoints: ["worker.js"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  // `workerd.capnp` names the module's file.
  assetNames: "orders",
  // A Worker may not compile WebAssembly itself, so it imports the module.
  plugins: [schwa({ wasm: "import", types: false })],
});
