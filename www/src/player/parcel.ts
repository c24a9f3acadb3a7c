// What an exported file carries for its player: JSON, in which bytes are gzip and base 64.

/** The element that holds the JSON. */
export const PARCEL_ID = "schwa-parcel";

export interface Parcel {
  title: string;
  source: string;
  optimize: boolean;
  /** It imports `(schwa js)`, and so has the document to itself. */
  isPage: boolean;
  /** The program's module. One that needs the compiler comes with that instead, and is compiled as it opens. */
  code: { module: string } | { compiler: string };
  files: [name: string, contents: string][];
}

export async function pack(bytes: Uint8Array | ArrayBuffer): Promise<string> {
  const stream = new Blob([bytes as BlobPart]).stream().pipeThrough(new CompressionStream("gzip"));
  const packed = new Uint8Array(await new Response(stream).arrayBuffer());
  let binary = "";
  for (let start = 0; start < packed.length; start += 8192) {
    binary += String.fromCharCode(...packed.subarray(start, start + 8192));
  }
  return btoa(binary);
}

export async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const binary = atob(text);
  const packed = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
