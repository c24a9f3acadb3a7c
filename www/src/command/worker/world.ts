// Everything outside itself that a program can see.

import * as fs from "node:fs";

import { FileType, OpenFlag } from "../constants.ts";
import type { Access } from "./access.ts";
import { systemError } from "./errors.ts";
import type { Inputs } from "./files.ts";
import type { Link } from "./link.ts";
import { programFolder, systemPath } from "./paths.ts";
import { RegularFile, sequential, type StandardStreams, type Stream } from "./streams.ts";

const IS_WINDOWS = process.platform === "win32";
const FIRST_FREE = 3;

export interface OpenMode {
  /** WASI's `OpenFlag`s. */
  flags: number;
  /** A file that is not written is read in any case. */
  reads: boolean;
  writes: boolean;
  appends: boolean;
}

export class World {
  /** Each is `NAME=value`. */
  readonly variables: string[];
  /** Indexed by file descriptor. */
  private readonly streams: (Stream | undefined)[];

  /** The files that it reads are noted in `inputs`. */
  constructor(
    readonly link: Link,
    standard: StandardStreams,
    private readonly access: Access,
    readonly commandLine: string[],
    private readonly inputs?: Inputs,
  ) {
    this.streams = [...standard, ...["/", "."].map((folder) => ({ type: FileType.DIRECTORY, folder }))];
    this.variables = access.isConfined ? [] : inheritedVariables();
  }

  /** The stream, if it has `part`. */
  stream<Part extends keyof Stream>(descriptor: number, part?: Part): Stream & Required<Pick<Stream, Part>> {
    const stream = this.streams[descriptor];
    if (!stream || (part && !stream[part])) throw systemError("EBADF");
    return stream as never;
  }

  outputs(): Map<number, number> {
    return new Map(
      this.streams.flatMap((stream, index) => (stream?.output === undefined ? [] : [[index, stream.output]])),
    );
  }

  /** The system's path for `rest` under a preopened folder, if the program may touch it. */
  locate(descriptor: number, rest: string, followsLink: boolean): string {
    const { folder } = this.stream(descriptor, "folder");
    return this.access.locate(systemPath(folder, rest, IS_WINDOWS), followsLink);
  }

  /** Gives the lowest descriptor that is free. */
  open(path: string, mode: OpenMode): number {
    const isFolder = mode.flags & OpenFlag.DIRECTORY;
    const stream = isFolder
      ? { type: FileType.DIRECTORY, names: fs.readdirSync(path, "buffer") }
      : this.openFile(path, mode);
    const free = this.streams.indexOf(undefined, FIRST_FREE);
    const descriptor = free < 0 ? this.streams.length : free;
    this.streams[descriptor] = stream;
    if (mode.writes) this.noteOutput(descriptor);
    return descriptor;
  }

  close(descriptor: number): void {
    const stream = this.stream(descriptor);
    this.streams[descriptor] = undefined;
    if (stream.output !== undefined) this.noteOutput(descriptor);
    stream.close?.();
  }

  seek(descriptor: number, offset: number, whence: number): number {
    const stream = this.stream(descriptor);
    if (!stream.seek) throw systemError("ESPIPE");
    const { output } = stream;
    const position = stream.seek(offset, whence);
    if (stream.output !== output) this.noteOutput(descriptor);
    return position;
  }

  private noteOutput(descriptor: number): void {
    this.link.tell("noteOutput", descriptor, this.streams[descriptor]?.output);
  }

  private openFile(path: string, mode: OpenMode): Stream {
    const own = fs.openSync(path, systemFlags(mode));
    const status = fs.fstatSync(own);
    if (status.isDirectory()) {
      fs.closeSync(own);
      throw systemError("EISDIR");
    }
    if (!mode.writes) this.inputs?.add(path, own);
    if (status.isFile()) return new RegularFile(own, mode.writes, mode.appends);
    return { ...sequential(this.link, own), output: mode.writes ? own : undefined, close: () => fs.closeSync(own) };
  }
}

function systemFlags({ flags, reads, writes, appends }: OpenMode): number {
  const { O_RDONLY, O_RDWR, O_WRONLY, O_APPEND, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
  let all = writes ? (reads ? O_RDWR : O_WRONLY) : O_RDONLY;
  if (appends) all |= O_APPEND;
  if (flags & OpenFlag.CREATE) all |= O_CREAT;
  if (flags & OpenFlag.EXCLUSIVE) all |= O_CREAT | O_EXCL;
  if (flags & OpenFlag.TRUNCATE) all |= O_TRUNC;
  return all;
}

/** Relative paths are resolved against `PWD`, which a parent that is no shell leaves stale. */
function inheritedVariables(): string[] {
  const variables = Object.entries({ ...process.env, PWD: programFolder(process.cwd(), IS_WINDOWS) });
  return variables.filter(([, value]) => value !== undefined).map(([name, value]) => `${name}=${value}`);
}
