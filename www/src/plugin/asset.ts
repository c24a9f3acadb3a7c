// A module as a file among a bundle's others.

import { createHash } from "node:crypto";
import { parse } from "node:path";

export interface Asset {
  /** It changes with the contents, and needs no escape in a URL. */
  name: string;
  wasm: Uint8Array;
  /** It belongs beside the module, under its name with `.map`. */
  sourceMap?: string;
}

/** How one bundler takes assets. */
export interface Carrier {
  wantsSourceMap: boolean;
  /** Gives the statement that binds `$wasm` to the module's URL. */
  asFile(asset: Asset): string;
  /** Gives the import that binds `$wasm` to whatever the host makes of the file. */
  asImport(asset: Asset): string;
}

export function newAsset(source: string, wasm: Uint8Array, sourceMap: string | undefined): Asset {
  const hash = createHash("sha256")
    .update(wasm)
    .update(sourceMap ?? "")
    .digest("hex")
    .slice(0, 8);
  const name = `${parse(source).name.replace(/[^\w-]/g, "_")}-${hash}.wasm`;
  return { name, sourceMap, wasm: sourceMap ? linked(wasm, `${name}.map`) : wasm };
}

/** Gives the statement that binds `$wasm` to the module's bytes. */
export function asText({ wasm }: Asset): string {
  return `const $wasm = Uint8Array.from(atob("${Buffer.from(wasm).toString("base64")}"), (c) => c.charCodeAt(0));`;
}

/** Adds the custom section by which a browser finds the map. At the end, it moves no code. */
function linked(wasm: Uint8Array, url: string): Uint8Array {
  const contents = Buffer.concat([sized(Buffer.from("sourceMappingURL")), sized(Buffer.from(url))]);
  return Buffer.concat([wasm, Uint8Array.of(0), sized(contents)]);
}

/** The bytes after their count in LEB128. */
function sized(bytes: Uint8Array): Uint8Array {
  const count = [];
  let rest = bytes.length;
  for (; rest >= 0x80; rest >>= 7) count.push(0x80 | (rest & 0x7f));
  return Buffer.concat([Uint8Array.of(...count, rest), bytes]);
}
