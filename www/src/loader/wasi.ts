// The little of WASI preview 1 that Schwa's runtime calls.

import { Descriptor, Errno, FileType } from "./layout.ts";

export type Input = string | Uint8Array | null | undefined;

export interface SystemOptions {
  /** Gets standard output as it is written. By default it goes to the process or the console. */
  stdout?: (text: string) => void;
  stderr?: (text: string) => void;
  /** All of standard input, or a function that gives the next piece and null at the end. */
  stdin?: Input | (() => Input | Promise<Input>);
  /** What `(command-line)` gives after the program's name. */
  args?: string[];
  env?: Record<string, string>;
  /** The first element of `(command-line)`. */
  name?: string;
  files?: FileSystem;
}

/** A view of the module's memory, good until the module runs again. */
export interface Memory {
  bytes(address: number, length: number): Uint8Array;
  setU32(address: number, value: number): void;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each call has its own signature.
export type SystemCalls = Record<string, (...args: any[]) => number>;

/** Serves the descriptors above 2. `read` and `write` give a count, or an error number negated. */
export type FileSystem = (memory: Memory) => {
  calls: SystemCalls;
  read(fd: number, into: Uint8Array): number;
  write(fd: number, from: Uint8Array): number;
};

export interface System {
  calls: SystemCalls;
  /** Settles once the input that a read found missing has come. */
  awaitInput(): Promise<void> | undefined;
}

interface NodeProcess {
  stdout?: { write(text: string): void };
  stderr?: { write(text: string): void };
  getBuiltinModule?(name: "fs"): { readFileSync(path: URL): Uint8Array<ArrayBuffer> };
}

export const node = (globalThis as { process?: NodeProcess }).process;

export function encode(text: Input): Uint8Array {
  return typeof text === "string" ? new TextEncoder().encode(text) : (text ?? new Uint8Array());
}

/** A console takes whole lines, so a line's start waits until the running code has returned. */
function defaultOutput(stream: "stdout" | "stderr", method: "log" | "error"): (text: string) => void {
  if (node?.[stream]) return (text) => node[stream]!.write(text);
  let partial = "";
  const finish = (): void => {
    if (partial) console[method]("%s", partial);
    partial = "";
  };
  return (text) => {
    const lines = text.split("\n");
    if (!partial) queueMicrotask(finish);
    lines[0] = partial + lines[0];
    partial = lines.pop()!;
    for (const line of lines) console[method]("%s", line);
  };
}

export function createSystem(options: SystemOptions, buffer: () => ArrayBuffer, exit: (status: number) => never): System {
  const { stdin } = options;
  const data = (): DataView => new DataView(buffer());
  const getU32 = (address: number): number => data().getUint32(address >>> 0, true);
  const setU32 = (address: number, value: number): void => data().setUint32(address >>> 0, value, true);
  const bytes = (address: number, length: number): Uint8Array => new Uint8Array(buffer(), address >>> 0, length);
  const files = options.files?.({ bytes, setU32 });

  const outputs = [options.stdout ?? defaultOutput("stdout", "log"), options.stderr ?? defaultOutput("stderr", "error")];
  const decoders = outputs.map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  let input = typeof stdin === "function" ? undefined : encode(stdin);
  let coming: Promise<void> | undefined;

  function accept(piece: Input): void {
    // An empty piece is not the end, so ask again.
    input = piece == null || piece.length ? encode(piece) : undefined;
  }

  function askForInput(): void {
    while (!input && !coming) {
      const piece = (stdin as () => Input | Promise<Input>)();
      if (piece instanceof Promise) coming = piece.then(accept).finally(() => (coming = undefined));
      else accept(piece);
    }
  }

  function read(fd: number, into: Uint8Array): number {
    if (fd) return files?.read(fd, into) ?? -Errno.BADF;
    askForInput();
    if (!input) return -Errno.AGAIN;
    const taken = input.subarray(0, into.length);
    into.set(taken);
    input = input.subarray(taken.length);
    if (!input.length && typeof stdin === "function") input = undefined;
    return taken.length;
  }

  function write(fd: number, from: Uint8Array): number {
    if (!outputs[fd - 1]) return files?.write(fd, from) ?? -Errno.BADF;
    const text = decoders[fd - 1].decode(from, { stream: true });
    if (text) outputs[fd - 1](text);
    return from.length;
  }

  /** A short transfer is allowed, so only the first buffer that has room takes part. */
  const transfer = (move: typeof read) => (fd: number, vectors: number, count: number, result: number) => {
    for (; count > 1 && !getU32(vectors + 4); count--) vectors += 8;
    const moved = move(fd, bytes(getU32(vectors), getU32(vectors + 4)));
    if (moved < 0) return -moved;
    setU32(result, moved);
    return Errno.SUCCESS;
  };

  function stringList(prefix: string, strings: string[]): SystemCalls {
    const encoded = strings.map((string) => encode(`${string}\0`));
    return {
      [`${prefix}_sizes_get`](count: number, size: number) {
        setU32(count, encoded.length);
        setU32(size, encoded.reduce((total, { length }) => total + length, 0));
        return Errno.SUCCESS;
      },
      [`${prefix}_get`](pointers: number, address: number) {
        encoded.forEach((string, index) => {
          setU32(pointers + 4 * index, address);
          bytes(address, string.length).set(string);
          address += string.length;
        });
        return Errno.SUCCESS;
      },
    };
  }

  const calls: SystemCalls = {
    ...stringList("args", [options.name ?? "program", ...(options.args ?? [])]),
    ...stringList("environ", Object.entries(options.env ?? {}).map((entry) => entry.join("="))),
    fd_read: transfer(read),
    fd_write: transfer(write),
    fd_close: () => Errno.SUCCESS,
    fd_prestat_get: () => Errno.BADF,
    // The standard streams pass for terminals, so that output comes line by line.
    fd_fdstat_get(fd: number, result: number) {
      bytes(result, 24).fill(0)[0] = fd < Descriptor.FIRST_PREOPEN ? FileType.CHARACTER_DEVICE : FileType.REGULAR_FILE;
      return Errno.SUCCESS;
    },
    // The first subscription is to a descriptor's input. Nothing may block here, so any other,
    // which can only be a timeout, is over at once.
    poll_oneoff(subscriptions: number, events: number, count: number, result: number) {
      const fd = getU32(subscriptions + 16);
      if (!fd) askForInput();
      const isReady = fd || input;
      if (!isReady && count < 2) throw new Error("to wait for input, a module must be built with --web");
      bytes(events, 32).fill(0).set(bytes(subscriptions + (isReady ? 0 : 48), 8));
      setU32(result, 1);
      return Errno.SUCCESS;
    },
    clock_time_get(clock: number, _precision: bigint, result: number) {
      const milliseconds = clock ? performance.now() : Date.now();
      data().setBigUint64(result >>> 0, BigInt(Math.round(milliseconds * 1e6)), true);
      return Errno.SUCCESS;
    },
    proc_exit: exit,
    ...files?.calls,
  };
  return { calls, awaitInput: () => coming };
}
