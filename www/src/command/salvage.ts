// Gets the buffered output of a running instance, by having a twin of it flush. Only the module knows how
// its buffers are laid out, so this works for those of any release.

import type { RawExports } from "../loader/exports.ts";
import { Address, Errno } from "./constants.ts";
import type { Resident } from "./protocol.ts";
import { Memory } from "./wasi-memory.ts";

const PAGE = 4096;

/** The bytes that belong in each of the process's descriptors. */
export function salvage({ module, memory, outputs }: Resident): Map<number, Uint8Array> {
  const unwritten = new Map<number, Uint8Array>();
  const calls: Record<string, (...values: number[]) => number> = {};
  for (const { name } of WebAssembly.Module.imports(module)) calls[name] = () => Errno.NOSYS;
  calls.fd_write = (descriptor, list, count, result) => {
    const own = outputs.get(descriptor);
    const bytes = twinMemory.firstBuffer(list, count);
    if (own !== undefined) unwritten.set(own, Buffer.concat([unwritten.get(own) ?? new Uint8Array(), bytes]));
    twinMemory.putSize(result, bytes.length);
    return Errno.SUCCESS;
  };
  const twin = new WebAssembly.Instance(module, { wasi_snapshot_preview1: calls, schwa: calls }).exports as RawExports;
  const twinMemory = new Memory(twin.memory);
  // Upwards, because a buffer's fill level lies below its bytes and the program may add more.
  for (let address = 0; address < Address.NURSERY_START; address += PAGE) {
    twinMemory.put(address, new Uint8Array(memory, address, PAGE));
  }
  twin.flush();
  return unwritten;
}
