// The tour's page, which the build has already coloured and linked.

import { byId } from "../playground/dom.ts";
import { setUpTheme } from "../playground/theme.ts";

setUpTheme(byId("theme"));
