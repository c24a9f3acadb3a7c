// The npm package's command. Wherever it can, a test asks for just what the native command does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, test } from "node:test";

import { environmentWithoutRust, finish, installedProject, start, writeFiles } from "./installed.mjs";
import { requirePackage, root, schwa, scratchFolder } from "./support.mjs";

const command = join(installedProject(), "node_modules/.bin/schwa");
const env = { ...environmentWithoutRust(), GREETING: "héllo", TERM: "xterm" };
const SIDE_BY_SIDE = { concurrency: availableParallelism(), timeout: 600_000 };

const GEO = "(define-library (geo) (export area) (import (scheme base)) (begin (define (area w h) (* w h))))";
const USES_GEO = "(import (scheme base) (scheme write) (geo)) (display (area 2 3))";
const TRY = `(define-syntax try
  (syntax-rules () ((_ form) (begin (write (guard (e (#t (error-object-message e))) form)) (newline)))))`;

/** Each has its words, the status that it must end with, and perhaps files and input. */
const ALIKE = {
  help: { words: ["--help"], status: 0 },
  "wrong usage": { words: ["run", "--strip", "x.scm"], status: 2 },
  "a folder as the program": { words: ["run", "."], status: 66 },
  "arguments, variables and exit": {
    words: ["-e", '(write (command-line)) (write (get-environment-variable "GREETING")) (exit 3)', "-1", "é", "--x"],
    status: 3,
  },
  "a program on standard input": {
    words: ["-"],
    input: "(define (f x) (+ 1 (car x))) (display 1) (f (read))",
    status: 70,
  },
  "much input": {
    words: ["-e", '(do ((n 0 (+ n (string-length line))) (line "" (read-line))) ((eof-object? line) n))'],
    input: "aλ\n".repeat(100_000),
    status: 0,
  },
  "check as JSON": {
    words: ["check", "--format", "json", "a.scm"],
    files: { "a.scm": '(define-macro (m) (display "from a macro") 1) (m) (cdar-typo 1)' },
    status: 65,
  },
  "a web build, behind a link": {
    words: ["build", "geo.sld", "--web", "out/new"],
    files: { "real/geo.sld": GEO, "geo.sld": { link: "real/geo.sld" } },
    status: 0,
  },
  "a build over its own source": {
    words: ["build", "a.scm", "-o", "other"],
    files: { "a.scm": USES_GEO, "geo.sld": GEO, other: { link: "geo.sld" } },
    status: 2,
  },
  "the reference": { words: ["doc", "vector-map"], status: 0 },
  formatting: { words: ["fmt", "a.scm", "open.scm"], files: { "a.scm": "(a\nb)\n", "open.scm": "(" }, status: 65 },
  "a heap limit": { words: ["--max-heap", "8M", "-e", "(let grow ((l '())) (grow (cons 1 l)))"], status: 70 },
  "deep recursion, and deep nesting for the compiler": {
    words: ["a.scm"],
    files: {
      "a.scm": `(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (display ${"(+ 1 ".repeat(4000)}(f 2000000)${")".repeat(4000)})`,
    },
    status: 0,
  },
  "eval and load, until a procedure is compiled": {
    words: ["a.scm"],
    files: {
      "a.scm": '(load (string-append "b" ".scm")) (display (sum 100000)) (exit 4)',
      "b.scm": "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))",
    },
    status: 4,
  },
  "a module of an earlier release": { words: ["run", join(root, "tests/released/aca9177/eval.wasm")], status: 0 },
  "a damaged module": { words: ["run", "a.wasm"], files: { "a.wasm": "\0asm\x01\0\0\0\x01\x7f" }, status: 65 },
  "files in a sandbox": {
    words: ["--sandbox", "--dir", "open", "a.scm"],
    files: {
      "a.scm": `${TRY}
        (define (first-line path) (call-with-input-file path read-line))
        (try (call-with-output-file "open/new" (lambda (port) (write 'new port))))
        (try (first-line "open/inner"))
        (try (first-line "open/missing"))
        (try (first-line "open"))
        (try (first-line "secret"))
        (try (first-line "open/../secret"))
        (try (first-line "open/outward"))
        (try (first-line "open/up/secret"))
        (try (open-output-file "open/dangling"))
        (try (delete-file "open/outward"))
        (try (get-environment-variables))`,
      secret: "secret",
      "open/inner": { link: "new" },
      "open/outward": { link: "../secret" },
      "open/up": { link: ".." },
      "open/dangling": { link: "../made" },
    },
    status: 0,
  },
  "an include in a sandbox": {
    words: ["--sandbox", "a.scm"],
    files: { "a.scm": '(include "b.scm")', "b.scm": "1" },
    status: 65,
  },
  "the REPL on a pipe": {
    words: [],
    input: "(define (f x)\n  (* x x))\n(f 12) (car 1)\n(read-line)\nfor the program\n,help\n(if)\n(exit 5)\n",
    status: 5,
  },
};

function contentsOf(folder) {
  const names = readdirSync(folder, { withFileTypes: true });
  const contents = (entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return contentsOf(path);
    return entry.isFile() ? [lstatSync(path).mode, readFileSync(path, "latin1")] : "a link";
  };
  return Object.fromEntries(names.map((entry) => [entry.name, contents(entry)]));
}

describe("like the native command", SIDE_BY_SIDE, () => {
  for (const [title, { words, files = {}, input, status }] of Object.entries(ALIKE)) {
    test(title, async () => {
      const outcomeOf = async (program) => {
        const cwd = writeFiles(scratchFolder(), files);
        return { ...(await finish(program, words, { cwd, env, input })), files: contentsOf(cwd) };
      };
      const ours = await outcomeOf(command);
      assert.deepEqual(ours, await outcomeOf(schwa));
      assert.equal(ours.status, status, ours.stderr);
    });
  }
});

describe("ending", SIDE_BY_SIDE, () => {
  const launch = (...words) => {
    const cwd = scratchFolder();
    return { cwd, ...start(command, words, { cwd, env }) };
  };
  const READY = '(display "ready" (current-error-port)) (flush-output-port (current-error-port))';
  const TIMED_OUT = "error: time limit exceeded: stopped at the timeout of 1.5 s\n";

  test("a signal ends a loop, and buffered output is written first", async () => {
    const text = `(display "kept") (define port (open-output-file "file")) (write 'also port) ${READY} (let spin () (spin))`;
    const { cwd, child, printed, ended } = launch("-e", text);
    await printed(/ready/, "stderr");
    child.kill("SIGINT");
    assert.deepEqual(await ended, { stdout: "kept", stderr: "ready", status: "SIGINT" });
    assert.equal(readFileSync(join(cwd, "file"), "utf8"), "also");
  });

  test("the timeout ends a wait for input", async () => {
    assert.deepEqual(await launch("--timeout", "1.5", "-e", "(read-line)").ended, {
      stdout: "",
      stderr: TIMED_OUT,
      status: 70,
    });
  });

  test("the timeout ends a wait for a reader", async () => {
    const { child, ended } = launch("--timeout", "1.5", "-e", '(let more () (display "more") (more))');
    child.stdout.pause();
    await once(child, "exit");
    child.stdout.resume();
    const { status, stderr } = await ended;
    assert.deepEqual({ status, stderr }, { status: 70, stderr: TIMED_OUT });
  });

  test("a reader that leaves ends the program quietly", async () => {
    const { child, printed, ended } = launch("-e", '(let more () (display "more") (more))');
    await printed(/more/);
    child.stdout.destroy();
    const { status, stderr } = await ended;
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  });

  test("the REPL's timeout stops each form, and keeps the definitions", async () => {
    const { child, printed, ended } = launch("repl", "--timeout", "1.5");
    child.stdin.write("(define kept 7)\n(let spin () (spin))\n(read-line)\n");
    await printed(/(time limit[^]*){2}/, "stderr");
    child.stdin.end("kept\n");
    assert.deepEqual(await ended, { stdout: "7\n", stderr: TIMED_OUT + TIMED_OUT, status: 0 });
  });

  test("the REPL's timeout drops what a stalled reader does not take", async () => {
    const { child, ended } = launch("repl", "--timeout", "1");
    child.stdout.pause();
    child.stdin.end("(let more () (display (make-string 1000 #\\a)) (more))\n(exit 3)\n");
    await once(child, "exit");
    child.stdout.resume();
    const { status, stderr } = await ended;
    assert.match(stderr, /^error: time limit exceeded/);
    assert.equal(status, 3);
  });

  test("the REPL on a terminal edits, completes, interrupts and leaves", async () => {
    const script = execFileSync("sh", ["-c", "command -v script"], { encoding: "utf8" }).trim();
    const { child, printed, ended } = start(
      script,
      ["--quiet", "--return", "--command", `exec ${command}`, "/dev/null"],
      { env },
    );
    const type = async (keys, answer) => {
      child.stdin.write(keys);
      await printed(answer);
    };
    await printed(/Ctrl-D leaves[^]*> /);
    await type("(define long-own-name\r  (* 6 7))\rlong-own\t", /> [^\n]*long-own-name[^]*> [^\n]*long-own-name/);
    await type("\r", /\n42\r\n[^]*> /);
    await type("(begin (display (+ 99 1)) (newline) (let spin () (spin)))\r", /100\r\n/);
    await type("\x03", /interrupted[^]*> /);
    await type("(begin (display (+ 199 1)) (newline) (list (read-line) (read-line)))\r", /200\r\n/);
    await type("é\n\x04", /\("é" #<eof>\)[^]*> /);
    await type("(left open\r\x03\x1b[A\x1b[A\x1b[A\x1b[A\r", /\n42\r\n[^]*\n42\r\n[^]*> /);
    child.stdin.write("\x04");
    assert.equal((await ended).status, 0);
  });
});

test("a program's paths become those of Windows", async () => {
  const source = readFileSync(join(root, "www/src/command/worker/paths.ts"), "utf8");
  const { code } = await requirePackage("esbuild").transform(source, { loader: "ts" });
  const { programFolder, systemPath } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.equal(programFolder("C:\\Users\\a b", true), "/C:/Users/a b");
  assert.equal(programFolder("\\\\server\\share", true), undefined);
  const paths = {
    "./C:/work/data\\a.txt": "C:/work/data\\a.txt",
    "./C:/work/D:\\b.txt": "D:\\b.txt",
    "./C:/work/d:/b.txt": "d:/b.txt",
    "./C:/work/\\\\server\\share/c": "\\\\server\\share/c",
    "./C:": "C:/",
    "./top": "/top",
  };
  for (const [rest, path] of Object.entries(paths)) assert.equal(systemPath("/", rest, true), path);
  assert.equal(systemPath(".", "./a/b", true), "./a/b");
  assert.equal(systemPath("/", "./a/C:/b", false), "/a/C:/b");
});
