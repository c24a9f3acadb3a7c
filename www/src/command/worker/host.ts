// The surroundings of one program, from compiling to running. `playground/command/src/machine.rs` calls
// these methods, and whatever they throw is a phrase.

import { statSync } from "node:fs";

import type { Access, Folder } from "./access.ts";
import { isMissing, phrased } from "./errors.ts";
import type { Inputs } from "./files.ts";
import type { Link } from "./link.ts";
import { Machine } from "./machine.ts";
import type { StandardStreams } from "./streams.ts";
import { World } from "./world.ts";

export interface Setting {
  link: Link;
  inputs: Inputs;
  streams: StandardStreams;
  /** What the program and its macros may open. */
  access: Access;
  /** Folders from which the compiler may also read anything. */
  libraryFolders: Folder[];
  /** Folders from which it may also read `.sld` and `.sls` files. */
  programFolders: Folder[];
  /** Standard output is the command's own. */
  onlyCompiles: boolean;
}

export class Host {
  constructor(private readonly setting: Setting) {}

  /** A library or included file, or nothing if there is none. */
  read(path: string): Uint8Array | undefined {
    const { access, inputs, libraryFolders, programFolders } = this.setting;
    const forIncludes = access.with(libraryFolders);
    const forLibraries = forIncludes.with(programFolders);
    inputs.wanted.add(path);
    return phrased(() => {
      try {
        return inputs.read(path, (/\.sl[ds]$/.test(path) ? forLibraries : forIncludes).locate(path));
      } catch (error) {
        // Beside the program, a file that is not there is missing rather than forbidden.
        if (isMissing(error) || isAbsent(forLibraries, path)) return undefined;
        throw error;
      }
    });
  }

  startMacros(wasm: Uint8Array<ArrayBuffer>): Machine {
    const { link, access, inputs, onlyCompiles } = this.setting;
    const [input, output, errors] = this.setting.streams;
    // What a macro prints must not end up in JSON or WebAssembly on standard output.
    const streams: StandardStreams = [input, onlyCompiles ? errors : output, errors];
    return phrased(() => new Machine(wasm, new World(link, streams, access, [], inputs), false));
  }

  startProgram(wasm: Uint8Array<ArrayBuffer>, commandLine: string[]): Machine {
    const { link, streams, access } = this.setting;
    return phrased(() => new Machine(wasm, new World(link, streams, access, commandLine), true));
  }
}

function isAbsent(access: Access, path: string): boolean {
  try {
    statSync(access.locate(path));
    return false;
  } catch (error) {
    return isMissing(error);
  }
}
