// The reference's data, as `schwa doc --json` writes it, and the ways to search it.

import { onDemand } from "../playground/downloads.ts";

/** What a script sees. */
export const PRELUDE = "(schwa prelude)";

export interface Entry {
  name: string;
  kind: "procedure" | "syntax" | "variable";
  signatures: string[];
  /** Backticks mark code. */
  text: string;
  libraries: string[];
}

export interface Library {
  name: string;
  summary: string;
}

export class Reference {
  private readonly byName = new Map<string, Entry[]>();

  constructor(
    readonly libraries: Library[],
    readonly entries: Entry[],
  ) {
    for (const entry of entries) this.byName.set(entry.name, [...(this.byName.get(entry.name) ?? []), entry]);
  }

  /** What `library` exports under a name; libraries may differ on that. */
  find(name: string, library = PRELUDE): Entry | undefined {
    const entries = this.byName.get(name);
    return entries?.find(({ libraries }) => libraries.includes(library)) ?? entries?.[0];
  }

  /** The entries that have every word of the query, best first. */
  search(query: string, library?: string): Entry[] {
    const words = query.toLowerCase().split(/[\s()]+/).filter(Boolean);
    const candidates = library ? this.entries.filter(({ libraries }) => libraries.includes(library)) : this.entries;
    if (words.length === 0) return candidates;
    const scored = candidates.map((entry) => ({ entry, score: score(entry, words) }));
    const found = scored.filter(({ score }) => score > 0);
    return found.sort((a, b) => b.score - a.score).map(({ entry }) => entry);
  }
}

/** How well the name answers, and among equals, whether a script or a textbook would have it. */
function score(entry: Entry, words: string[]): number {
  const name = entry.name.toLowerCase();
  const all = `${name} ${entry.text}`.toLowerCase();
  if (!words.every((word) => all.includes(word))) return 0;
  const phrase = words.join("-");
  const tests = [
    name === phrase,
    `-${name.replace(/[?!]$/, "")}-`.includes(`-${phrase}-`),
    name.startsWith(phrase),
    words.every((word) => name.includes(word)),
    entry.libraries.includes("(scheme base)"),
    entry.libraries.includes(PRELUDE),
  ];
  return tests.reduce((total, passed) => 2 * total + Number(passed), 1);
}

export const fetchReference = onDemand("reference.json", async (response) => {
  const { libraries, entries } = await response.json();
  return new Reference(libraries, entries);
});
