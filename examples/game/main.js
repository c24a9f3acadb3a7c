import { play } from "./game.scm";

const output = document.querySelector("#score");
play((score) => (output.value = score));
