// Splits Scheme into the pieces that the editor would colour. The build runs this for the tour.

import { highlightCode } from "@lezer/highlight";
import { colours, scheme } from "../playground/editor/scheme.ts";

export function colouredPieces(source: string): { text: string; classes?: string }[] {
  const pieces: { text: string; classes?: string }[] = [];
  const addText = (text: string, classes?: string): number => pieces.push({ text, classes });
  highlightCode(source, scheme.parser.parse(source), colours, addText, () => addText("\n"));
  return pieces;
}
