// The parts of a name's description, for the editor and the reference page.

import { element } from "../playground/dom.ts";

/** Text in which backticks mark code. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

/** One line for each way to use a name, with the name standing out. */
export function signatureLines(name: string, signatures: string[]): HTMLElement[] {
  return (signatures.length > 0 ? signatures : [name]).map((signature) => {
    const start = signature.startsWith(`(${name}`) ? 1 : signature.indexOf(name);
    if (start < 0) return element("code", { className: "signature" }, signature);
    const parts = [signature.slice(0, start), element("b", {}, name), signature.slice(start + name.length)];
    return element("code", { className: "signature" }, ...parts);
  });
}
