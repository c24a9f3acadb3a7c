// The description of a name that hover and completion show.

import { prose, signatureLines } from "../../reference/render.ts";
import { element } from "../dom.ts";
import type { Meaning } from "./names.ts";

function libraryLine(name: string, library: string): HTMLElement {
  const href = `reference.html#${new URLSearchParams({ q: name })}`;
  const link = element("a", { href, target: "_blank", tabIndex: -1 }, "Reference");
  return element("p", { className: "facts" }, element("code", {}, library), link);
}

export function card({ name, signatures, text, library }: Meaning): HTMLElement {
  const dom = element("div", { className: "card" }, ...signatureLines(name, signatures));
  if (text) dom.append(element("p", {}, ...prose(text)));
  dom.append(library ? libraryLine(name, library) : element("p", { className: "facts" }, "Defined in your program"));
  return dom;
}

/** The same, for a screen reader. */
export function spoken({ name, signatures, text, library }: Meaning): string {
  return `${signatures.join(", ") || name}. ${text.replaceAll("`", "")} From ${library ?? "your program"}.`;
}
