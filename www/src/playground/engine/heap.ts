// Reads the collector's statistics: four counters, then a ring of its latest collections.

import type { RawExports } from "../../loader/exports.ts";
import { Statistics } from "../../loader/layout.ts";

export interface HeapHistory {
  collections: number;
  /** Bytes in use around each of the latest collections, oldest first. */
  samples: { before: number; after: number }[];
}

export function readHeapHistory(wasm: RawExports): HeapHistory {
  const address = (wasm.statistics as () => number)() >>> 0;
  const words = new Uint32Array(wasm.memory.buffer, address, Statistics.COUNTERS + Statistics.RING_ENTRIES * Statistics.ENTRY_WORDS);
  const collections = words[0];
  const length = Math.min(collections, Statistics.RING_ENTRIES);
  const samples = Array.from({ length }, (_, index) => {
    const entry = Statistics.COUNTERS + ((collections - length + index) % Statistics.RING_ENTRIES) * Statistics.ENTRY_WORDS;
    return { before: words[entry], after: words[entry + 1] };
  });
  return { collections, samples };
}
