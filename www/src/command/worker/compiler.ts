// The compiler's module, which `playground/command` builds.

import { readFileSync } from "node:fs";

import * as compiler from "../../../generated/command.js";

compiler.initSync({ module: readFileSync(new URL("./schwa-command.wasm", import.meta.url)) });

export { compiler };
