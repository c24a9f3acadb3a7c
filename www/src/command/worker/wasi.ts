// The WASI preview 1 calls that Schwa's runtime makes, as blocking calls of `node:fs`.
//
// `node:wasi` warns that it is experimental, cannot confine a program to its folders, and has no way to
// end a wait.

import * as fs from "node:fs";

import { Errno, FileType } from "../constants.ts";
import type { Memory } from "../wasi-memory.ts";
import { errnoOf, systemError } from "./errors.ts";
import type { World } from "./world.ts";

const ALL_RIGHTS = 2n ** 64n - 1n;
const RIGHT_TO_READ = 1n << 1n;
const RIGHT_TO_SEEK_AND_TELL = (1n << 2n) | (1n << 5n);
const RIGHT_TO_WRITE = 1n << 6n;
const REAL_TIME = 0;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
/** How often a wait looks whether it should give up. */
const PATIENCE_MS = 20;

const enum Awaited {
  CLOCK,
  READABLE,
}

type Call = (...values: never[]) => void;

/** Each gives an error number. `memory` is not there until the instance is. */
export function wasiCalls(world: World, memory: () => Memory, breakOff: () => never): WebAssembly.ModuleImports {
  const calls = { ...processCalls(world, memory), ...streamCalls(world, memory), ...pathCalls(world, memory) };
  const numbered =
    (call: Call) =>
    (...values: never[]) => {
      try {
        call(...values);
        return Errno.SUCCESS;
      } catch (error) {
        const errno = errnoOf(error);
        return errno === Errno.CANCELED && world.link.isOverdue() ? breakOff() : errno;
      } finally {
        world.link.holdIfEnding();
      }
    };
  return Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, numbered(call)]));
}

/** In milliseconds. */
function now(clock: number): number {
  return performance.now() + (clock === REAL_TIME ? performance.timeOrigin : 0);
}

function processCalls(world: World, memory: () => Memory): Record<string, Call> {
  return {
    args_sizes_get: (count: number, size: number) => memory().putTextSizes(world.commandLine, count, size),
    args_get: (list: number, buffer: number) => memory().putTexts(world.commandLine, list, buffer),
    environ_sizes_get: (count: number, size: number) => memory().putTextSizes(world.variables, count, size),
    environ_get: (list: number, buffer: number) => memory().putTexts(world.variables, list, buffer),
    clock_time_get: (clock: number, _precision: bigint, result: number) =>
      memory().putWords(result, [BigInt(Math.round(1e6 * now(clock)))]),
    random_get: (buffer: number, length: number) =>
      memory().put(buffer, crypto.getRandomValues(new Uint8Array(length))),
    poll_oneoff(input: number, output: number, count: number, result: number) {
      if (!count) throw systemError("EINVAL");
      const view = (_: unknown, index: number): DataView =>
        memory().view(input + SUBSCRIPTION_BYTES * index, SUBSCRIPTION_BYTES);
      const ready = poll(world, Array.from({ length: count }, view));
      ready.forEach((subscription, index) => {
        const type = BigInt(subscription.getUint8(8));
        memory().putWords(output + EVENT_BYTES * index, [subscription.getBigUint64(0, true), type << 16n, 0n, 0n]);
      });
      memory().putSize(result, ready.length);
    },
  };
}

/** Waits until one of the subscriptions is ready, and gives those that are. */
function poll(world: World, subscriptions: DataView[]): DataView[] {
  const start = performance.now();
  const timeLeft = (subscription: DataView): number => {
    const subject = subscription.getUint32(16, true);
    const awaited = subscription.getUint8(8);
    if (awaited === Awaited.READABLE) return world.stream(subject).isReadable?.() === false ? Infinity : 0;
    if (awaited !== Awaited.CLOCK) return 0;
    const isAbsolute = subscription.getUint8(40) & 1;
    return Number(subscription.getBigUint64(24, true)) / 1e6 - (isAbsolute ? now(subject) : performance.now() - start);
  };
  for (;;) {
    const left = subscriptions.map(timeLeft);
    const ready = subscriptions.filter((_, index) => left[index] <= 0);
    if (ready.length) return ready;
    if (world.link.wantsStop()) throw systemError("ECANCELED");
    world.link.sleep(Math.min(PATIENCE_MS, ...left));
  }
}

function streamCalls(world: World, memory: () => Memory): Record<string, Call> {
  return {
    fd_read(descriptor: number, list: number, count: number, result: number) {
      memory().putSize(result, world.stream(descriptor, "read").read(memory().firstBuffer(list, count)));
    },
    fd_write(descriptor: number, list: number, count: number, result: number) {
      const bytes = memory().firstBuffer(list, count);
      world.link.writing(() => world.stream(descriptor, "write").write(bytes));
      memory().putSize(result, bytes.length);
    },
    fd_close: (descriptor: number) => world.close(descriptor),
    fd_seek: (descriptor: number, offset: bigint, whence: number, result: number) =>
      memory().putWords(result, [BigInt(world.seek(descriptor, Number(offset), whence))]),
    fd_fdstat_get(descriptor: number, result: number) {
      const { type = 0 } = world.stream(descriptor);
      const rights = type === FileType.CHARACTER_DEVICE ? ALL_RIGHTS ^ RIGHT_TO_SEEK_AND_TELL : ALL_RIGHTS;
      memory().putWords(result, [BigInt(type), rights, rights]);
    },
    fd_prestat_get: (descriptor: number, result: number) =>
      memory().putWords(result, [BigInt(world.stream(descriptor, "folder").folder.length) << 32n]),
    fd_prestat_dir_name: (descriptor: number, result: number, length: number) =>
      memory()
        .bytes(result, length)
        .set(Buffer.from(world.stream(descriptor, "folder").folder)),
    fd_readdir(descriptor: number, buffer: number, room: number, cookie: bigint, result: number) {
      const { names } = world.stream(descriptor);
      if (!names) throw systemError("ENOTDIR");
      memory().putSize(result, writeEntries(names, Number(cookie), memory().bytes(buffer, room)));
    },
  };
}

/** Fills the buffer with WASI's entries for the names from index `first` on, and gives their size. */
function writeEntries(names: Buffer[], first: number, buffer: Uint8Array): number {
  let used = 0;
  for (let index = first; index < names.length && used < buffer.length; index++) {
    const header = Buffer.alloc(24);
    header.writeUInt32LE(index + 1, 0);
    header.writeUInt32LE(names[index].length, 16);
    used += Buffer.concat([header, names[index]]).copy(buffer, used);
  }
  return used;
}

function pathCalls(world: World, memory: () => Memory): Record<string, Call> {
  type Path = [folder: number, address: number, length: number];
  const locate = ([folder, address, length]: Path, followsLink = false): string =>
    world.locate(folder, memory().text(address, length), followsLink);
  return {
    path_open(
      folder: number,
      _lookup: number,
      address: number,
      length: number,
      flags: number,
      rights: bigint,
      _inherited: bigint,
      streamFlags: number,
      result: number,
    ) {
      const reads = (rights & RIGHT_TO_READ) !== 0n;
      const writes = (rights & RIGHT_TO_WRITE) !== 0n;
      const mode = { flags, reads, writes, appends: (streamFlags & 1) !== 0 };
      memory().putSize(result, world.open(locate([folder, address, length], true), mode));
    },
    path_filestat_get(folder: number, lookup: number, address: number, length: number, result: number) {
      const followsLink = (lookup & 1) !== 0;
      const path = locate([folder, address, length], followsLink);
      const file = followsLink ? fs.statSync(path, { bigint: true }) : fs.lstatSync(path, { bigint: true });
      const times = [file.atimeNs, file.mtimeNs, file.ctimeNs].map((time) => (time < 0n ? 0n : time));
      memory().putWords(result, [file.dev, file.ino, BigInt(typeOf(file)), file.nlink, file.size, ...times]);
    },
    path_create_directory: (...path: Path) => fs.mkdirSync(locate(path)),
    path_remove_directory: (...path: Path) => fs.rmdirSync(locate(path)),
    path_unlink_file: (...path: Path) => fs.unlinkSync(locate(path)),
    path_rename: (...paths: [...Path, ...Path]) =>
      fs.renameSync(locate(paths.slice(0, 3) as Path), locate(paths.slice(3) as Path)),
    path_readlink(folder: number, address: number, length: number, text: number, room: number, result: number) {
      const target = fs.readlinkSync(locate([folder, address, length]), "buffer");
      memory().putSize(result, target.copy(memory().bytes(text, room)));
    },
  };
}

/** WASI has no name for a FIFO. */
function typeOf(file: fs.BigIntStats): number {
  if (file.isFile()) return FileType.REGULAR_FILE;
  if (file.isDirectory()) return FileType.DIRECTORY;
  if (file.isSymbolicLink()) return FileType.SYMBOLIC_LINK;
  if (file.isCharacterDevice()) return FileType.CHARACTER_DEVICE;
  if (file.isBlockDevice()) return FileType.BLOCK_DEVICE;
  return file.isSocket() ? FileType.SOCKET : 0;
}
