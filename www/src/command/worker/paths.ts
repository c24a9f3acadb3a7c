// Between the system's paths and a program's, which have one root and only slashes.

/** What a program gets as `PWD`, against which it resolves relative paths. A network share has none. */
export function programFolder(current: string, isWindows: boolean): string | undefined {
  if (!isWindows) return current;
  return /^[a-z]:/i.test(current) ? `/${current.replaceAll("\\", "/")}` : undefined;
}

/**
 * The system's path for `rest` under the preopened folder `/` or `.`. A program takes `C:\a` for a
 * relative path and puts it after `PWD`, so on Windows the path starts at its last drive or backslash root.
 */
export function systemPath(folder: string, rest: string, isWindows: boolean): string {
  const path = `${folder === "/" ? "" : folder}/${rest.replace(/^\.(\/|$)/, "")}`;
  if (!isWindows) return path;
  const rooted = /^.*\/((?:[a-z]:(?=[\\/]|$)|\\).*)$/is.exec(path)?.[1] ?? path;
  // A drive alone would mean the current folder on it.
  return rooted.replace(/^[a-z]:$/i, "$&/");
}
