// The npm package as a user has it: packed, and installed in a new project.
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";

import { root, scratchFolder } from "./support.mjs";

/** Finds the packages that `tests/tools/package.json` lists. */
export const requireTool = createRequire(join(root, "tests/tools/package.json"));

/** Keeps every tool from the network. */
export const OFFLINE = {
  npm_config_offline: "true",
  npm_config_update_notifier: "false",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

export function installedProject() {
  const project = scratchFolder();
  const npm = (...words) =>
    execFileSync("npm", words, { cwd: project, encoding: "utf8", env: { ...process.env, ...OFFLINE } });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  const archive = npm("pack", "--silent", join(root, "www/package")).trim();
  // The package's dependency comes from the checkout, since the tests reach no registry.
  const unplugin = join(root, "www/node_modules/unplugin");
  npm("install", "--ignore-scripts", "--no-audit", "--no-fund", "--legacy-peer-deps", `./${archive}`, unplugin);
  return project;
}

/** An environment whose PATH has Node, npx and the shell that npx needs, and nothing else. */
export function environmentWithoutRust() {
  const home = scratchFolder();
  const folders = process.env.PATH.split(delimiter);
  mkdirSync(join(home, "bin"));
  for (const name of ["node", "npx", "sh"]) {
    symlinkSync(folders.map((folder) => join(folder, name)).find(existsSync), join(home, "bin", name));
  }
  return { ...OFFLINE, HOME: home, PATH: join(home, "bin") };
}

/** `files` maps each path to its contents, or to `{ link }`. */
export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof contents === "string") writeFileSync(path, contents);
    else symlinkSync(contents.link, path);
  }
  return folder;
}

/** Starts a process. `printed(pattern)` waits for its output, and `ended` gives its outcome. */
export function start(command, words, options) {
  const child = spawn(command, words, options);
  const outcome = { stdout: "", stderr: "" };
  let check = () => {};
  for (const name of ["stdout", "stderr"]) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      outcome[name] += text;
      check();
    });
  }
  // The process need not read all its input.
  child.stdin?.on("error", () => {});
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ ...outcome, status: status ?? signal }));
  });
  const printed = (pattern, name = "stdout") =>
    new Promise((resolve, reject) => {
      check = () => pattern.test(outcome[name]) && resolve(outcome[name]);
      check();
      ended.then((last) => reject(new Error(`it never printed ${pattern}: ${JSON.stringify(last)}`)), reject);
    });
  return { child, ended, printed };
}

export function finish(command, words, { input = "", ...options }) {
  const { child, ended } = start(command, words, options);
  child.stdin?.end(input);
  return ended;
}
