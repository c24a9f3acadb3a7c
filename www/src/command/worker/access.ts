// Which files a program may touch, when it runs and while it is compiled.

import { lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

import { systemError } from "./errors.ts";

/** As many as Linux follows. */
export const MAX_LINKS = 40;

/** A folder that is open to a sandboxed program. Neither `..` nor a link leads out of it. */
export interface Folder {
  /** The absolute path as the user gave it. */
  name: string;
  /** The same with its links resolved. */
  real: string;
}

export function openFolder(path: string): Folder {
  if (!statSync(path || ".").isDirectory()) throw systemError("ENOTDIR", "not a directory");
  return { name: resolve(path), real: realpathSync(path) };
}

export class Access {
  /** Without `folders`, it is whatever the user may touch. */
  constructor(private readonly folders?: Folder[]) {}

  get isConfined(): boolean {
    return this.folders !== undefined;
  }

  with(more: Folder[]): Access {
    return new Access(this.folders && [...this.folders, ...more]);
  }

  /** The path to give to the system. Unless `followsLink`, it may name a link itself. */
  locate(path: string, followsLink = true): string {
    if (!this.folders) return path;
    const ways = this.folders.flatMap((folder) =>
      [folder.name, folder.real].flatMap((name) => {
        const rest = relative(name, path);
        const parts = rest.split(sep).filter(Boolean);
        return parts[0] === ".." || isAbsolute(rest) ? [] : [{ folder, parts }];
      }),
    );
    // The outermost folder, since a link may lead from an inner one into it.
    const [way] = ways.sort((a, b) => b.parts.length - a.parts.length);
    if (!way) throw systemError("ENOTCAPABLE", "it is outside the sandbox's folders");
    return walk(way.folder.real, way.parts, followsLink);
  }
}

/** Goes from `root` one name at a time, and follows each link itself. */
function walk(root: string, parts: string[], followsLastLink: boolean): string {
  const escape = (): Error => systemError("ENOTCAPABLE", "a path led outside of the filesystem");
  let here = root;
  let links = 0;
  for (let part; (part = parts.shift()) !== undefined;) {
    if (part === "..") {
      if (here === root) throw escape();
      here = dirname(here);
      continue;
    }
    const next = join(here, part);
    const isLast = parts.length === 0;
    // Only the last name may be missing.
    const isLink = lstatSync(next, { throwIfNoEntry: !isLast })?.isSymbolicLink();
    if (!isLink || (isLast && !followsLastLink)) {
      here = next;
      continue;
    }
    if (++links > MAX_LINKS) throw systemError("ELOOP");
    const target = readlinkSync(next);
    if (isAbsolute(target)) throw escape();
    parts.unshift(...target.split(sep).filter(Boolean));
  }
  return here;
}
