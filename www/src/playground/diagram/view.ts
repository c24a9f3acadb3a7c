// The dialog that shows a value as boxes and pointers, and in words.

import { element } from "../dom.ts";
import type { Graph } from "../engine/graph.ts";
import { draw } from "./drawing.ts";
import { describe, summarize } from "./words.ts";

const LONGEST_CAPTION = 200;

export function showDiagram(graph: Graph, written: string): void {
  const summary = summarize(graph);
  const title = element("h2", {}, "Boxes and pointers");
  const sentences = describe(graph).map((sentence) => element("li", {}, sentence));
  const dialog = element(
    "dialog",
    { id: "diagram", ariaLabel: title.textContent, onclose: () => dialog.remove() },
    element("form", { method: "dialog" }, title, element("button", { className: "small" }, "Close")),
    element("code", {}, written.slice(0, LONGEST_CAPTION)),
    element("div", { className: "sheet", tabIndex: 0, role: "group", ariaLabel: "Diagram" }, draw(graph, summary)),
    element("details", {}, element("summary", {}, `In words: ${summary}`), element("ul", {}, ...sentences)),
  );
  // A second press may come while this code is still on its way.
  document.getElementById(dialog.id)?.remove();
  document.body.append(dialog);
  dialog.showModal();
}
