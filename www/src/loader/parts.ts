// Every optional part, for a loader that is to serve any module.

import { pageCanvas } from "./canvas/page.ts";
import { directCalls } from "./direct.ts";
import { javaScript } from "./js.ts";

export const allParts = [directCalls, javaScript, pageCanvas];
