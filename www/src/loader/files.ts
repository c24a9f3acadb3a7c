// Files that live in a map. A path, tidied, is a key. A folder exists if a key leads through it,
// or if the program has made it.

import { Descriptor, Errno, FileType, OpenFlag } from "./layout.ts";
import { encode, type FileSystem } from "./wasi.ts";

export type Files = Map<string, Uint8Array | string>;

const ROOT_FD = Descriptor.FIRST_PREOPEN;
/** The bytes before the name in a folder's entry. */
const ENTRY_HEADER = 24;

/** What the program writes appears in `files` at once, up to `maxBytes` in all. */
export function memoryFiles(files: Files = new Map(), maxBytes = 256 * 2 ** 20): FileSystem {
  return (memory) => {
    const open = new Map<number, { path: string; contents: Uint8Array; room?: Uint8Array; position: number }>();
    const folders = new Set<string>();
    let bytesUsed = 0;

    function pathAt(address: number, length: number): string {
      const parts = [];
      for (const part of new TextDecoder().decode(memory.bytes(address, length)).split("/")) {
        if (part === "..") parts.pop();
        else if (part && part !== ".") parts.push(part);
      }
      return parts.join("/");
    }

    /** What follows the folder's name in each path under it. */
    function pathsUnder(folder: string): string[] {
      const prefix = folder && `${folder}/`;
      const paths = [...files.keys(), ...folders].filter((path) => path.startsWith(prefix));
      return paths.map((path) => path.slice(prefix.length));
    }

    const isFolder = (path: string): boolean => !path || folders.has(path) || pathsUnder(path).length > 0;
    const exists = (path: string): boolean => files.has(path) || isFolder(path);
    const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

    /** A folder that only its files implied stays when they go. */
    function keepParent(path: string): void {
      if (parentOf(path)) folders.add(parentOf(path));
    }

    /** WASI's entries, each with the offset of the next as its cookie. */
    function entriesOf(folder: string): Uint8Array {
      const names = [...new Set(pathsUnder(folder).map((path) => path.split("/")[0]))].map(encode);
      const entries = new Uint8Array(names.reduce((total, name) => total + ENTRY_HEADER + name.length, 0));
      const view = new DataView(entries.buffer);
      let start = 0;
      for (const name of names) {
        const end = start + ENTRY_HEADER + name.length;
        view.setUint32(start, end, true);
        view.setUint32(start + 16, name.length, true);
        entries.set(name, start + ENTRY_HEADER);
        start = end;
      }
      return entries;
    }

    function move(from: string, to: string): void {
      if (folders.delete(from)) folders.add(to);
      if (files.has(from)) files.set(to, files.get(from)!);
      files.delete(from);
      for (const file of open.values()) if (file.path === from) file.path = to;
    }

    function rename(from: string, to: string): number {
      if (!exists(from) || !isFolder(parentOf(to))) return Errno.NOENT;
      if (from === to) return Errno.SUCCESS;
      if (!from || to.startsWith(`${from}/`)) return Errno.INVAL;
      if (files.has(from) && isFolder(to)) return Errno.ISDIR;
      if (!files.has(from) && files.has(to)) return Errno.NOTDIR;
      if (pathsUnder(to).length) return Errno.NOTEMPTY;
      keepParent(from);
      for (const rest of pathsUnder(from)) move(`${from}/${rest}`, `${to}/${rest}`);
      move(from, to);
      countBytes();
      return Errno.SUCCESS;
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
          if (flags & OpenFlag.DIRECTORY) {
            if (!isFolder(path)) return files.has(path) ? Errno.NOTDIR : Errno.NOENT;
          } else if (!files.has(path) && isFolder(path)) {
            return Errno.ISDIR;
          } else if (files.has(path) && flags & OpenFlag.EXCLUSIVE) {
            return Errno.EXIST;
          } else if (!files.has(path) && !(flags & OpenFlag.CREATE)) {
            return Errno.NOENT;
          } else if (!files.has(path) || flags & OpenFlag.TRUNCATE) {
            files.set(path, new Uint8Array());
            countBytes();
          }
          // The runtime has room for only so many numbers, so those of closed files come round again.
          let fd = ROOT_FD + 1;
          while (open.has(fd)) fd++;
          const contents = flags & OpenFlag.DIRECTORY ? entriesOf(path) : encode(files.get(path));
          open.set(fd, { path, contents, position: 0 });
          memory.setU32(rest.at(-1)!, fd);
          return Errno.SUCCESS;
        },
        path_filestat_get(_fd: number, _lookup: number, address: number, length: number, result: number) {
          const path = pathAt(address, length);
          if (!exists(path)) return Errno.NOENT;
          memory.bytes(result, 64).fill(0)[16] = files.has(path) ? FileType.REGULAR_FILE : FileType.DIRECTORY;
          memory.setU32(result + 24, 1);
          memory.setU32(result + 32, encode(files.get(path)).length);
          return Errno.SUCCESS;
        },
        fd_readdir(fd: number, address: number, room: number, cookie: bigint, result: number) {
          const entries = open.get(fd)?.contents.subarray(Number(cookie), Number(cookie) + room);
          if (!entries) return Errno.BADF;
          memory.bytes(address, room).set(entries);
          memory.setU32(result, entries.length);
          return Errno.SUCCESS;
        },
        path_create_directory(_fd: number, address: number, length: number) {
          const path = pathAt(address, length);
          if (exists(path)) return Errno.EXIST;
          if (!isFolder(parentOf(path))) return Errno.NOENT;
          folders.add(path);
          return Errno.SUCCESS;
        },
        path_remove_directory(_fd: number, address: number, length: number) {
          const path = pathAt(address, length);
          if (files.has(path)) return Errno.NOTDIR;
          if (!path || pathsUnder(path).length) return Errno.NOTEMPTY;
          if (!folders.delete(path)) return Errno.NOENT;
          keepParent(path);
          return Errno.SUCCESS;
        },
        path_rename: (_from: number, from: number, fromLength: number, _to: number, to: number, toLength: number) =>
          rename(pathAt(from, fromLength), pathAt(to, toLength)),
        path_readlink: (_fd: number, address: number, length: number) =>
          exists(pathAt(address, length)) ? Errno.INVAL : Errno.NOENT,
        path_unlink_file(_fd: number, address: number, length: number) {
          const path = pathAt(address, length);
          if (!files.delete(path)) return isFolder(path) ? Errno.ISDIR : Errno.NOENT;
          keepParent(path);
          countBytes();
          return Errno.SUCCESS;
        },
      },
    };
  };
}
