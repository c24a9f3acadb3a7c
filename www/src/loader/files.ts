// Files that live in a map. There are no folders: a path, tidied, is a key.

import { Descriptor, Errno, FileType, OpenFlag } from "./layout.ts";
import { encode, type FileSystem } from "./wasi.ts";

export type Files = Map<string, Uint8Array | string>;

const ROOT_FD = Descriptor.FIRST_PREOPEN;

/** What the program writes appears in `files` at once, up to `maxBytes` in all. */
export function memoryFiles(files: Files = new Map(), maxBytes = 256 * 2 ** 20): FileSystem {
  return (memory) => {
    const open = new Map<number, { path: string; contents: Uint8Array; room?: Uint8Array; position: number }>();
    let bytesUsed = 0;

    function pathAt(address: number, length: number): string {
      const parts = [];
      for (const part of new TextDecoder().decode(memory.bytes(address, length)).split("/")) {
        if (part === "..") parts.pop();
        else if (part && part !== ".") parts.push(part);
      }
      return parts.join("/");
    }

    function countBytes(): void {
      bytesUsed = 0;
      for (const { length } of files.values()) bytesUsed += length;
    }

    return {
      read(fd, into) {
        const file = open.get(fd);
        if (!file) return -Errno.BADF;
        const taken = file.contents.subarray(file.position, file.position + into.length);
        into.set(taken);
        file.position += taken.length;
        return taken.length;
      },
      // From the first write on, `contents` is the start of a buffer with room to grow.
      write(fd, from) {
        const file = open.get(fd);
        if (!file) return -Errno.BADF;
        const size = Math.max(file.contents.length, file.position + from.length);
        if (bytesUsed + size - file.contents.length > maxBytes) return -Errno.NOSPC;
        if (!file.room || size > file.room.length) {
          file.room = new Uint8Array(2 * size);
          file.room.set(file.contents);
        }
        file.room.set(from, file.position);
        file.position += from.length;
        bytesUsed += size - file.contents.length;
        file.contents = file.room.subarray(0, size);
        if (files.has(file.path)) files.set(file.path, file.contents);
        return from.length;
      },
      calls: {
        fd_prestat_get(fd: number, result: number) {
          if (fd !== ROOT_FD) return Errno.BADF;
          memory.bytes(result, 8).set([0, 0, 0, 0, 1, 0, 0, 0]);
          return Errno.SUCCESS;
        },
        fd_prestat_dir_name(_fd: number, address: number) {
          memory.bytes(address, 1).set(encode("/"));
          return Errno.SUCCESS;
        },
        fd_seek(fd: number, offset: number | bigint, whence: number, result: number) {
          const file = open.get(fd);
          if (!file) return Errno.BADF;
          file.position = [0, file.position, file.contents.length][whence] + Number(offset);
          memory.setU32(result, file.position % 2 ** 32);
          memory.setU32(result + 4, Math.floor(file.position / 2 ** 32));
          return Errno.SUCCESS;
        },
        fd_close: (fd: number) => (fd < ROOT_FD || open.delete(fd) ? Errno.SUCCESS : Errno.BADF),
        path_open(_fd: number, _lookup: number, address: number, length: number, flags: number, ...rest: number[]) {
          const path = pathAt(address, length);
          if (!path) return Errno.ISDIR;
          if (files.has(path) && flags & OpenFlag.EXCLUSIVE) return Errno.EXIST;
          if (!files.has(path) && !(flags & OpenFlag.CREATE)) return Errno.NOENT;
          if (!files.has(path) || flags & OpenFlag.TRUNCATE) {
            files.set(path, new Uint8Array());
            countBytes();
          }
          // The runtime has room for only so many numbers, so those of closed files come round again.
          let fd = ROOT_FD + 1;
          while (open.has(fd)) fd++;
          open.set(fd, { path, contents: encode(files.get(path)), position: 0 });
          memory.setU32(rest.at(-1)!, fd);
          return Errno.SUCCESS;
        },
        path_filestat_get(_fd: number, _lookup: number, address: number, length: number, result: number) {
          const path = pathAt(address, length);
          if (path && !files.has(path)) return Errno.NOENT;
          memory.bytes(result, 64).fill(0)[16] = path ? FileType.REGULAR_FILE : FileType.DIRECTORY;
          return Errno.SUCCESS;
        },
        path_unlink_file(_fd: number, address: number, length: number) {
          if (!files.delete(pathAt(address, length))) return Errno.NOENT;
          countBytes();
          return Errno.SUCCESS;
        },
      },
    };
  };
}
