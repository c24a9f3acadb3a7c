// The button beside a value that opens its diagram. The code that draws one is fetched at the first press.

import { element, svg } from "../dom.ts";
import type { Graph } from "../engine/graph.ts";
import { messageOf } from "../format.ts";
import { showNotice } from "../notice.ts";

const LABEL = "Show boxes and pointers";

/** `text` is the value as written. The button has no text, so a copy of the value holds nothing of it. */
export function diagramButton(graph: Graph, text: string): HTMLButtonElement {
  const icon = svg(
    "svg",
    { viewBox: "0 0 24 16", "aria-hidden": "true" },
    svg("path", { d: "M1.5 4h15v8h-15zM9 4v8M12.7 8H22M20 5.8L22.3 8 20 10.2" }),
  );
  const open = (): void =>
    void import("./view.ts").then(
      ({ showDiagram }) => showDiagram(graph, text),
      (error) => showNotice("problem", `The diagram could not be loaded (${messageOf(error)}).`),
    );
  return element("button", { className: "diagram-button", ariaLabel: LABEL, title: LABEL, onclick: open }, icon);
}
