// Writes generated/reference.json with the npm command's module, which holds the documentation.
import { readFileSync, writeFileSync } from "node:fs";
import { initSync, reference } from "../generated/command.js";

initSync({ module: readFileSync(new URL("../generated/command_bg.wasm", import.meta.url)) });
writeFileSync(new URL("../generated/reference.json", import.meta.url), reference());
