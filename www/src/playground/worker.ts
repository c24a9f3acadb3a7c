// The script of every worker, and of the preview frame, which needs nearly all of the same code.

import { loadCompiler } from "../compiler/index.ts";
import type { Reply } from "./engine/analyzer.ts";
import { Machine } from "./engine/machine.ts";
import type { Start } from "./engine/protocol.ts";
import { type Asking, answer } from "./engine/questions.ts";
import { messageOf } from "./format.ts";
import { startPreview } from "./preview.ts";

/** A worker shares the playground's origin, so it offers no `(schwa js)`. */
function startWorker({ data: { role, compiler: code, port } }: MessageEvent<Start>): void {
  const compiler = loadCompiler(code);
  if (role === "machine") return void new Machine(port, compiler);
  port.onmessage = async ({ data }: MessageEvent<Asking>) => {
    let reply: Reply;
    try {
      reply = { answer: await answer(await compiler, data) };
    } catch (error) {
      reply = { failure: messageOf(error) };
    }
    port.postMessage(reply);
  };
}

if (typeof document === "undefined") onmessage = startWorker;
// In a document outside a sandbox, this script would lend its origin to whoever sends it a program.
else if (origin === "null") addEventListener("message", startPreview);
