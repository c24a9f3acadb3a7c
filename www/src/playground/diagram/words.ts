// A graph in words, for those who cannot see its diagram.

import type { Box, Field, Graph } from "../engine/graph.ts";
import { count } from "../format.ts";
import { EMPTY_LIST } from "./layout.ts";

function targets({ fields }: Box): number[] {
  return fields.filter((field) => typeof field === "number");
}

function hasCycle(graph: Graph): boolean {
  const states: ("open" | "done")[] = [];
  const reachesItself = (index: number): boolean => {
    if (states[index]) return states[index] === "open";
    states[index] = "open";
    const found = targets(graph[index]).some(reachesItself);
    states[index] = "done";
    return found;
  };
  return reachesItself(0);
}

/** Such as "3 pairs. 1 box is shared." */
export function summarize(graph: Graph): string {
  const amounts = ["pair", "vector", "record"].flatMap((kind) => {
    const amount = graph.filter((box) => box.kind === kind).length;
    return amount > 0 ? [count(amount, kind)] : [];
  });
  const sentences = [`${new Intl.ListFormat("en").format(amounts)}.`];
  const pointers = graph.flatMap(targets);
  const shared = new Set(pointers.filter((target, index) => pointers.indexOf(target) < index)).size;
  if (shared > 0) sentences.push(shared === 1 ? "1 box is shared." : `${shared} boxes are shared.`);
  if (hasCycle(graph)) sentences.push("There is a cycle.");
  if (graph.some(({ fields }) => fields.includes(null))) sentences.push("The rest is left out, and shown as “…”.");
  return sentences.join(" ");
}

/** A sentence for each box, such as "pair 1: car is a, cdr points to pair 2." */
export function describe(graph: Graph): string[] {
  const nameOf = (index: number): string => `${graph[index].name ?? graph[index].kind} ${index + 1}`;
  const holds = (field: Field): string => {
    if (typeof field === "number") return `points to ${nameOf(field)}`;
    return `is ${field === EMPTY_LIST ? "the empty list" : (field ?? "left out")}`;
  };
  return graph.map(({ kind, labels = ["car", "cdr"], fields }, index) => {
    const parts = fields.map((field, at) => {
      if (kind !== "pair" && at === fields.length - 1 && field === null) return "the rest is left out";
      return `${kind === "vector" ? "element " : ""}${labels[at]} ${holds(field)}`;
    });
    return `${nameOf(index)}: ${parts.join(", ") || "no elements"}.`;
  });
}
