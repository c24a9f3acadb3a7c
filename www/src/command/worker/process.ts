// The command's own streams and files, which no sandbox confines. `playground/command/src/process.rs`
// calls these methods, and whatever they throw is a phrase.

import { fstatSync, mkdirSync, readdirSync, statSync, unlinkSync } from "node:fs";
import { sep } from "node:path";

import { Errno, FileType } from "../constants.ts";
import { Access, type Folder, openFolder } from "./access.ts";
import { Console } from "./console.ts";
import { codeOf, errnoOf, phrased } from "./errors.ts";
import { attempt, followLinks, Inputs, readBounded, rewrite, writeAtomically } from "./files.ts";
import { Host } from "./host.ts";
import type { Link } from "./link.ts";
import type { StandardStreams } from "./streams.ts";

export class Process {
  readonly inputs = new Inputs();

  constructor(
    private readonly link: Link,
    private readonly streams: StandardStreams,
  ) {}

  /** If that fails, there is nowhere left to say so. */
  say(text: string): void {
    if (text) attempt(() => this.link.writing(() => this.streams[2].write!(new TextEncoder().encode(text))));
  }

  wantsColour(): boolean {
    return this.streams[2].type === FileType.CHARACTER_DEVICE && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  }

  writeOutput(bytes: Uint8Array): void {
    phrased(() => {
      try {
        this.streams[1].write!(bytes);
      } catch (error) {
        if (errnoOf(error) !== Errno.PIPE) throw error;
      }
    });
  }

  variable(name: string): string | undefined {
    return process.env[name];
  }

  read(path: string): Uint8Array {
    return phrased(() => {
      if (path !== "-") return this.inputs.read(path);
      this.inputs.add(path, 0);
      return readBounded(this.streams[0]);
    });
  }

  write(path: string, bytes: Uint8Array): void {
    phrased(() => this.link.writing(() => writeAtomically(path, bytes)));
  }

  rewrite(path: string, bytes: Uint8Array): void {
    phrased(() => this.link.writing(() => rewrite(path, bytes)));
  }

  removeIfPresent(path: string): void {
    phrased(() => {
      try {
        unlinkSync(path);
      } catch (error) {
        if (codeOf(error) !== "ENOENT") throw error;
      }
    });
  }

  makeFolder(path: string): void {
    phrased(() => mkdirSync(path || ".", { recursive: true }));
  }

  isFolder(path: string): boolean {
    return attempt(() => statSync(path).isDirectory()) ?? false;
  }

  list(folder: string): string[] {
    return phrased(() => readdirSync(folder));
  }

  followLinks(path: string): string {
    return this.withSlashes(followLinks(path));
  }

  sourceAt(path: string | undefined): string | undefined {
    const file = attempt(() =>
      path === undefined ? fstatSync(1, { bigint: true }) : statSync(path, { bigint: true }),
    );
    return file && this.inputs.nameOf(file);
  }

  withSlashes(path: string): string {
    return path.replaceAll(sep, "/");
  }

  /** Sets the time limit of the whole command. */
  endAfter(seconds: number, status: number, report: string): void {
    this.link.ask("endAfter", seconds, status, report);
  }

  openFolder(path: string): Folder {
    return phrased(() => openFolder(path));
  }

  newHost(
    sandbox: Folder[] | undefined,
    libraryFolders: Folder[],
    programFolders: Folder[],
    onlyCompiles: boolean,
  ): Host {
    const { link, inputs, streams } = this;
    return new Host({
      link,
      inputs,
      streams,
      access: new Access(sandbox),
      libraryFolders,
      programFolders,
      onlyCompiles,
    });
  }

  /** Starts the REPL's input. The program's own streams then go through it. */
  openConsole(greeting: string, seconds: number | undefined): Console {
    return new Console(this.link, this.streams, greeting, seconds);
  }
}
