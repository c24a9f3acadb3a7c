// A plot of the heap over a run's collections.

import { element, svg } from "../dom.ts";
import type { HeapHistory } from "../engine/heap.ts";
import { count, formatBytes } from "../format.ts";

export function showHeap(panel: HTMLElement, history?: HeapHistory): void {
  if (!history || history.collections === 0) {
    const text = history
      ? "No collections: this run has not yet filled the nursery. The example “Garbage collection” does."
      : "Run a program to see its heap grow and shrink with each garbage collection.";
    return panel.replaceChildren(element("p", { className: "empty" }, text));
  }
  const { samples, collections } = history;
  const peak = Math.max(...samples.map(({ before }) => before), 1);
  const point = (index: number, bytes: number): string => `${(index + 1) / samples.length},${1 - bytes / peak}`;
  const teeth = samples.map(({ before, after }, index) => `L${point(index, before)}L${point(index, after)}`);
  const floor = samples.map(({ after }, index) => `L${point(index, after)}`);
  const part = samples.length < collections ? `The last ${samples.length} of ` : "";
  const summary = `${part}${count(collections, "collection")}, peak ${formatBytes(peak)}`;
  const plot = svg(
    "svg",
    { viewBox: "0 0 1 1", preserveAspectRatio: "none", role: "img", "aria-label": `Heap over the run: ${summary}` },
    svg("path", { class: "grid", d: "M0,0H1M0,.5H1M0,1H1" }),
    svg("path", { class: "used", d: `M0,1${teeth.join("")}V1` }),
    svg("path", { class: "kept", d: `M0,1${floor.join("")}` }),
  );
  const labels = [formatBytes(peak), formatBytes(peak / 2), "0"].map((label) => element("span", {}, label));
  panel.replaceChildren(
    element("div", { className: "plot" }, element("div", { className: "axis" }, ...labels), plot),
    element(
      "p",
      { className: "foot" },
      element("span", { className: "key" }, "In use"),
      element("span", { className: "key kept" }, "After collecting"),
      element("span", {}, summary),
    ),
  );
}
