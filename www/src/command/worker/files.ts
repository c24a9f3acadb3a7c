// Reading sources, and writing files so that a failure leaves the old contents.

import * as fs from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";

import { MAX_LINKS } from "./access.ts";
import type { Stream } from "./streams.ts";

/** One more than the compiler takes, so that it refuses an endless source. */
const LARGEST_SOURCE = (16 << 20) + 1;
const LARGEST_MODULE = 1 << 30;

/** The files that have been read. They are known by device and inode, since a file has many names. */
export class Inputs {
  /** Every path that was asked for, whether or not there was a file. */
  readonly wanted = new Set<string>();
  private readonly names = new Map<string, string>();

  add(path: string, descriptor: number): void {
    const file = fs.fstatSync(descriptor, { bigint: true });
    this.wanted.add(path);
    if (file.isFile()) this.names.set(`${file.dev} ${file.ino}`, path);
  }

  /** The name by which `file` was read, if it was. */
  nameOf(file: fs.BigIntStats): string | undefined {
    return this.names.get(`${file.dev} ${file.ino}`);
  }

  /** Reads the file at `located`, which the user knows as `path`. */
  read(path: string, located = path): Uint8Array {
    const descriptor = fs.openSync(located, "r");
    try {
      this.add(path, descriptor);
      return readBounded({ read: (into) => fs.readSync(descriptor, into) });
    } finally {
      fs.closeSync(descriptor);
    }
  }
}

/** Reads a module, or a source up to its limit. */
export function readBounded(stream: Stream): Uint8Array {
  let bytes = Buffer.allocUnsafe(1 << 16);
  let size = 0;
  const isModule = (): boolean => bytes.toString("latin1", 0, 4) === "\0asm";
  for (let count = 1; count && size < (isModule() ? LARGEST_MODULE : LARGEST_SOURCE); size += count) {
    if (size === bytes.length) bytes = Buffer.concat([bytes], 2 * size);
    count = stream.read!(bytes.subarray(size));
  }
  return bytes.subarray(0, size);
}

/** The result, or nothing if the action fails. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Where `path` leads if it is a symbolic link. The target need not exist. */
export function followLinks(path: string): string {
  for (let links = 0; links < MAX_LINKS; links++) {
    const target = attempt(() => fs.readlinkSync(path));
    if (target === undefined) break;
    // `join` would drop a `..` together with the link before it.
    const isBare = isAbsolute(target) || dirname(path) === ".";
    path = isBare ? target : dirname(path) + sep + target;
  }
  return path;
}

/** Replaces the file in one step, and keeps its mode. A device or a pipe is written in place. */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  const old = attempt(() => fs.statSync(path));
  if (old && !old.isFile()) return fs.writeFileSync(path, bytes);
  replace(path, old, (descriptor) => fs.writeFileSync(descriptor, bytes));
}

/** The same for a file that cannot be made again: the new bytes reach the disk first. */
export function rewrite(path: string, bytes: Uint8Array): void {
  const old = fs.statSync(path);
  if (!old.isFile()) throw new Error("it is not a plain file");
  if (!(old.mode & 0o222)) throw new Error("it is read-only");
  // A rename asks only whether the folder may be written.
  fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));
  replace(path, old, (descriptor) => {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  });
}

function replace(path: string, old: fs.Stats | undefined, write: (descriptor: number) => void): void {
  // Renaming onto a symbolic link would replace the link and not its target.
  const target = followLinks(path);
  const temporary = join(fs.realpathSync.native(dirname(target)), `.tmp${Math.random().toString(36).slice(2)}`);
  const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
  try {
    fill(descriptor, write, old);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Closes the file too, since Windows does not rename an open one. */
function fill(descriptor: number, write: (descriptor: number) => void, old: fs.Stats | undefined): void {
  try {
    write(descriptor);
    if (!old) return;
    // Not every user may give a file away, and not every file system has modes.
    attempt(() => fs.fchownSync(descriptor, -1, old.gid));
    attempt(() => fs.fchownSync(descriptor, old.uid, -1));
    attempt(() => fs.fchmodSync(descriptor, old.mode & 0o7777));
  } finally {
    fs.closeSync(descriptor);
  }
}
