// A module as text. The printer is a module of its own, since most visits never ask for the text.

import * as glue from "../../generated/printer.js";
import { type Range, locator } from "./diagnostics.ts";

/** Lines of the WAT, counted from 1, and the source that they came from. */
export interface WatLink extends Range {
  firstLine: number;
  lastLine: number;
}

/** A module, and what `Session::places` in `playground/src/lib.rs` says of it. */
export interface PlacedModule {
  wasm: Uint8Array;
  places: Uint32Array;
}

export async function printWat(
  printer: WebAssembly.Module,
  { wasm, places }: PlacedModule,
  source: string,
): Promise<{ wat: string; links: WatLink[] }> {
  await glue.default({ module_or_path: printer });
  const listing = new glue.Listing(wasm, places);
  const { text, links: numbers } = listing;
  listing.free();
  const offset = locator(source);
  const links = Array.from({ length: numbers.length / 6 }, (_, index) => {
    const [firstLine, lastLine, startLine, startColumn, endLine, endColumn] = numbers.subarray(6 * index);
    return { firstLine, lastLine, from: offset(startLine, startColumn), to: offset(endLine, endColumn) };
  });
  return { wat: text, links };
}
