// Node's errors as WASI numbers them, and as the native command words them.

import { getSystemErrorMap } from "node:util";

import { Errno } from "../constants.ts";

const ERRNOS: Record<string, Errno> = {
  EACCES: Errno.ACCES,
  EBADF: Errno.BADF,
  ECANCELED: Errno.CANCELED,
  EDQUOT: Errno.DQUOT,
  EEXIST: Errno.EXIST,
  EFBIG: Errno.FBIG,
  EINVAL: Errno.INVAL,
  EISDIR: Errno.ISDIR,
  ELOOP: Errno.LOOP,
  EMFILE: Errno.MFILE,
  ENAMETOOLONG: Errno.NAMETOOLONG,
  ENFILE: Errno.MFILE,
  ENOENT: Errno.NOENT,
  ENOSPC: Errno.NOSPC,
  ENOTCAPABLE: Errno.NOTCAPABLE,
  ENOTDIR: Errno.NOTDIR,
  ENOTEMPTY: Errno.NOTEMPTY,
  // What Windows reports for a pipe whose other end has gone.
  EOF: Errno.PIPE,
  EPERM: Errno.ACCES,
  EPIPE: Errno.PIPE,
  EROFS: Errno.ROFS,
  EXDEV: Errno.XDEV,
};

/** Where Node's words are not the C library's. */
const PHRASES: Record<string, string> = {
  EEXIST: "file exists",
  EIO: "input/output error",
  EISDIR: "is a directory",
  ELOOP: "too many levels of symbolic links",
  ENAMETOOLONG: "file name too long",
};

/** An error like those of `node:fs`. */
export function systemError(code: string, message = code): Error {
  return Object.assign(new Error(message), { code });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

export function errnoOf(error: unknown): Errno {
  const code = codeOf(error);
  if (code) return ERRNOS[code] ?? Errno.IO;
  if (error instanceof RangeError) return Errno.FAULT;
  throw error;
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}

/** Turns what `action` throws into the phrase that the compiler expects. */
export function phrased<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "", errno = 0, message } = error as NodeJS.ErrnoException;
    throw PHRASES[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message;
  }
}
