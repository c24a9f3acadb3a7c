// The script of every worker. It shares the playground's origin, so it offers no `(schwa js)`.

import { loadCompiler } from "../compiler/index.ts";
import type { Reply } from "./engine/analyzer.ts";
import { Machine } from "./engine/machine.ts";
import type { Start } from "./engine/protocol.ts";
import { type Asking, answer } from "./engine/questions.ts";
import { messageOf } from "./format.ts";

onmessage = ({ data: { role, compiler: code, port } }: MessageEvent<Start>) => {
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
};
