export interface Options {
  /** Folders in which to look for libraries, after the importing file's own: the command's `-I`. */
  libraryPaths?: string[];
  /** `false` is the command's `-O0`. */
  optimize?: boolean;
  /** Leaves out names and source places, and so the source map. */
  strip?: boolean;
  foldCase?: boolean;
  /** The most live data, in bytes. */
  maxHeap?: number;
  /**
   * How the bundle gets each module: from a `file` beside it, which is the default; `inline`, in its own
   * text; or by an `import` of the file that is left to the host, as Cloudflare Workers need.
   */
  wasm?: "file" | "inline" | "import";
  /** Whether to write `NAME.scm.d.ts` beside each `NAME.scm`. The default is true. */
  types?: boolean;
}

/** The command line that builds `path` with these options. */
export function buildWords(path: string, options: Options): string[] {
  const words = ["build", ...(options.libraryPaths ?? []).flatMap((folder) => ["-I", folder])];
  if (options.optimize === false) words.push("-O0");
  if (options.strip) words.push("--strip");
  if (options.foldCase) words.push("--fold-case");
  if (options.maxHeap !== undefined) words.push("--max-heap", `${options.maxHeap}`);
  return [...words, "--", path];
}
