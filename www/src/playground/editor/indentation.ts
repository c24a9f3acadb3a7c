// Indents as the formatter does. The editor needs each answer at once and the compiler is in a worker, so this
// mirrors `rules.rs` and `walk.rs` in `compiler/src/format`. A test holds the two to the same answers.

import type { StringStream } from "@codemirror/language";
import { BEFORE_BODY, BODIES, BODY, COMMENT_COLUMN, DECLARATION, DEFINITION_PREFIX, NAMED, TAB_WIDTH } from "./style.ts";

/** What a piece of text means to the layout. A gap is a blank, a comment or the rest of a string. */
export type Piece = "gap" | "open" | "close" | "prefix" | "datum comment" | "name" | "word" | "other";

/** Where an item starts, and where the first item of its line does. */
interface Start {
  line: number;
  column: number;
  firstColumn: number;
}

/** The top level or an open list. It is never changed in place, so copies of a layout can share it. */
interface Level {
  outer?: Level;
  column: number;
  firstLine: number;
  lastLine: number;
  items: number;
  head?: string;
  isCall?: boolean;
  isNamed?: boolean;
  /** The column of the item that an ordinary line goes under. */
  anchor: number;
  prefix?: Start;
  /** How many of the next data `#;` takes away. */
  commented: number;
}

export interface Layout {
  level: Level;
  /** Line ends inside strings and comments are not counted. */
  line: number;
  column: number;
  firstColumn?: number;
  /** The columns of the comment that ends the line, if it follows code or continues one that does. */
  marginComment?: { old: number; new: number };
}

const WIDE = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/u;
const MARGIN_COMMENT = /^\s*;(?!;)/;

function columnAfter(column: number, text: string): number {
  for (const character of text) {
    if (character === "\t") column += TAB_WIDTH - (column % TAB_WIDTH);
    else if (character < "\x80") column++;
    else if (!/\p{Mn}/u.test(character)) column += WIDE.test(character) ? 2 : 1;
  }
  return column;
}

function opened(line: number, column: number, outer?: Level): Level {
  return { outer, column, firstLine: line, lastLine: line, items: 0, anchor: column + 1, commented: 0 };
}

export function startLayout(): Layout {
  return { level: opened(0, 0), line: 0, column: 0 };
}

/** Takes the piece that `stream` has just read. `continues` says that a string or comment was open before it. */
export function follow(layout: Layout, piece: Piece, stream: StringStream, continues: boolean): void {
  let text = stream.current();
  if (stream.start === 0) layout.column = 0;
  if (stream.start === 0 && !continues) {
    startLine(layout, stream);
    text = text.trimStart();
  }
  const { level, line, column } = layout;
  layout.column = columnAfter(column, text);
  if (piece === "gap") {
    if (!continues && text[0] === ";") noteComment(layout, column, stream.string.slice(0, stream.start));
  } else if (piece === "close") {
    layout.level = level.outer ?? level;
  } else {
    layout.firstColumn ??= column;
    const start = level.prefix ?? { line, column, firstColumn: layout.firstColumn };
    layout.level = withPiece(level, piece, text, start);
    if (piece === "open") layout.level = opened(line, column, layout.level);
  }
}

function startLine(layout: Layout, stream: StringStream): void {
  layout.line++;
  // While several lines are indented at once, only `indentation` knows where this one will start.
  layout.column = stream.indentation();
  layout.firstColumn = undefined;
  if (!continuesMargin(layout, stream.string)) layout.marginComment = undefined;
}

function noteComment(layout: Layout, column: number, before: string): void {
  if (before.trim()) layout.marginComment = { old: columnAfter(0, before), new: column };
}

function indentationOf(line: string): number {
  return columnAfter(0, line.slice(0, line.search(/\S|$/)));
}

function continuesMargin({ marginComment }: Layout, line: string): boolean {
  return MARGIN_COMMENT.test(line) && marginComment?.old === indentationOf(line);
}

function withPiece(level: Level, piece: Piece, text: string, start: Start): Level {
  if (piece === "datum comment") return { ...level, commented: level.commented + 1 };
  if (piece === "prefix") return { ...level, prefix: start };
  if (level.commented > 0) return { ...level, prefix: undefined, commented: level.commented - 1 };
  const next = { ...level, prefix: undefined, items: level.items + 1, lastLine: start.line };
  const isName = piece === "name" && !level.prefix;
  if (level.items === 0) {
    next.head = isName ? text : undefined;
    const isSpaced = start.line === level.firstLine && start.column > level.column + 1;
    next.isCall = !isSpaced && (piece === "name" || piece === "word");
    next.anchor = start.column;
  } else if (start.line !== level.lastLine) {
    next.anchor = start.firstColumn;
  } else if (level.items === 1) {
    if (level.isCall) next.anchor = start.column;
    next.isNamed = isName;
  }
  return next;
}

/** How many operands come before the body, for the standard forms and those that `source` declares. */
export function bodiesOf(source: string): Map<string, number> {
  const bodies = new Map(BODIES.flatMap((names, operands) => names.split(" ").map((name) => [name, operands])));
  for (const text of source.split(DECLARATION[0]).slice(1)) {
    const [, name, words, operands] = /^(\S+)(\D+)(\d+)\)/.exec(text) ?? [];
    if (words === DECLARATION[1]) bodies.set(name, Number(operands));
  }
  return bodies;
}

/** The column for `line`, which follows what the layout has taken; null leaves it where it is. */
export function indentation(layout: Layout, line: string, bodies: Map<string, number>): number | null {
  if (layout.marginComment && continuesMargin(layout, line)) return layout.marginComment.new;
  if (MARGIN_COMMENT.test(line) && indentationOf(line) === COMMENT_COLUMN) return null;
  if (/^\s*(;;;|\f)/.test(line)) return null;
  const { outer, head, column, anchor, items, isNamed, firstLine, lastLine } = layout.level;
  if (!outer) return 0;
  if (head === undefined) return anchor;
  let beforeBody = bodies.get(head);
  if (beforeBody === undefined) return isDefinition(head) && lastLine === firstLine ? column + BODY : anchor;
  if (isNamed && NAMED.split(" ").includes(head)) beforeBody++;
  if (items - 1 === beforeBody) return column + BODY;
  return items - 1 < Math.min(beforeBody, 2) ? column + BEFORE_BODY : anchor;
}

function isDefinition(name: string): boolean {
  return name.length > DEFINITION_PREFIX.length && name.toLowerCase().startsWith(DEFINITION_PREFIX);
}
