// The command's worker, where the compiler and the program run on a large stack.

import { workerData } from "node:worker_threads";

import type { WorkerData } from "../protocol.ts";
import { compiler } from "./compiler.ts";
import { Link } from "./link.ts";
import { Process } from "./process.ts";
import { standardStreams } from "./streams.ts";

const { words, control, port } = workerData as WorkerData;
const link = new Link(control, port);
link.tell("exit", compiler.runCommand(new Process(link, standardStreams(link)), words));
