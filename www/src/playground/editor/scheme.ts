// Scheme for CodeMirror: a tokenizer that keeps a stack of open lists, from which indentation follows.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** Forms with a body, by how many operands come before it. */
const BODY_AFTER = new Map(
  [
    "begin case-lambda delay delay-force cond-expand",
    `lambda define define-values define-syntax define-macro define-record-type define-library let let* letrec letrec*
     let-values let*-values let-syntax letrec-syntax syntax-rules when unless case parameterize guard and-let*
     library with-syntax syntax-parameterize define-syntax-parameter
     call-with-port call-with-input-file call-with-output-file with-input-from-file with-output-to-file`,
    "do receive let-optionals* syntax-case",
  ].flatMap((names, operands) => names.split(/\s+/).map((name) => [name, operands] as const)),
);

export const KEYWORDS = new Set([
  ...[...BODY_AFTER.keys()].filter((name) => !/^(call-)?with-/.test(name)),
  ..."if cond else => and or set! quote quasiquote unquote unquote-splicing import export include".split(" "),
]);

export const NAME_CHARACTER = /[^\s()[\]";'`,|]/;
const ATOM = new RegExp(`^${NAME_CHARACTER.source}+`);
const NUMBER = /^(#[eidbox]){1,2}[-+.\da-f]|^[-+]?\.?\d[-+\d./ei@]*$|^[-+](inf|nan)\.0/i;

interface List {
  column: number;
  items: number;
  /** The first item, if it is a name. */
  head?: string;
  /** Where the second item starts, if it is on the line of the first. */
  operandColumn?: number;
  onFirstLine: boolean;
  quoted: boolean;
  /** The list is the `(name parameter ...)` of a definition. */
  defines: boolean;
  outer?: List;
}

interface State {
  list?: List;
  /** The character that will close the string or `|symbol|` being read. */
  closer?: string;
  commentDepth: number;
  /** The quotation mark that the next datum follows. */
  prefix?: string;
}

/** While several lines are indented at once, only `indentation` knows where this one will start. */
function columnOf(stream: StringStream): number {
  return stream.indentation() + stream.start - stream.string.search(/\S/);
}

function token(stream: StringStream, state: State): string | null {
  if (stream.sol() && state.list) state.list = { ...state.list, onFirstLine: false };
  if (state.closer) return restOfText(stream, state);
  if (state.commentDepth > 0 || stream.match("#|", false)) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^;.*|^#;/)) return "comment";
  if (stream.eat(/[)\]]/)) {
    state.list = state.list?.outer;
    state.prefix = undefined;
    return "bracket";
  }
  return datum(stream, state);
}

function datum(stream: StringStream, state: State): string | null {
  const { prefix } = state;
  // Lists are never changed in place, so that CodeMirror's shallow copies of the state hold.
  const list = state.list && { ...state.list };
  state.list = list;
  state.prefix = undefined;
  if (list && !prefix && ++list.items === 2 && list.onFirstLine) list.operandColumn = columnOf(stream);
  if (stream.match(/^(['`]|,@?|#(u8)?(?=\())/)) {
    state.prefix = stream.current();
    return "atom";
  }
  const quoted = prefix ? prefix === "'" || prefix[0] === "#" : Boolean(list?.quoted);
  const defined = list?.items === 2 && Boolean(list.head?.startsWith("define"));
  if (stream.eat(/[([]/)) {
    const defines = defined && list?.head !== "define-values";
    state.list = { column: columnOf(stream), items: 0, onFirstLine: true, quoted, defines, outer: list };
    return "bracket";
  }
  if (stream.eat(/["|]/)) {
    state.closer = stream.current();
    return restOfText(stream, state);
  }
  if (stream.match(/^#\\.[\p{L}\d]*/u)) return "string";
  if (!stream.match(ATOM)) stream.next();
  const name = stream.current();
  if (NUMBER.test(name)) return "number";
  if (quoted || prefix === "`" || name[0] === "#") return "atom";
  if (defined) return "variableName.definition";
  if (list?.items !== 1 || prefix) return name === "=>" || name === "..." ? "keyword" : "variableName";
  list.head = name;
  if (list.defines) return "variableName.definition";
  return KEYWORDS.has(name) ? "keyword" : bindsNames(list) ? "variableName" : "operator";
}

/** Whether a list is a parameter list or one binding of a `let`, so that its head is not called. */
function bindsNames({ outer }: List): boolean {
  if (outer?.head === "lambda") return outer.items === 2;
  const form = outer?.head === undefined ? outer?.outer : undefined;
  return form !== undefined && form.items <= 3 && /^(let(rec)?\*?|do)$/.test(form.head ?? "");
}

function restOfText(stream: StringStream, state: State): string {
  const style = state.closer === '"' ? "string" : "atom";
  while (state.closer && !stream.eol()) {
    const character = stream.next();
    if (character === "\\") stream.next();
    else if (character === state.closer) state.closer = undefined;
  }
  return style;
}

function blockComment(stream: StringStream, state: State): string {
  do {
    if (stream.match("#|")) state.commentDepth++;
    else if (stream.match("|#")) state.commentDepth--;
    else stream.next();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}

function indent({ list, closer, commentDepth }: State): number | null {
  if (closer || commentDepth > 0) return null;
  if (!list) return 0;
  if (list.head === undefined) return list.column + 1;
  const operands = BODY_AFTER.get(list.head);
  if (operands !== undefined) return list.column + (list.items > operands ? 2 : 4);
  return list.operandColumn ?? list.column + 1;
}

export const scheme = StreamLanguage.define<State>({
  name: "scheme",
  startState: () => ({ commentDepth: 0 }),
  copyState: (state) => ({ ...state }),
  token,
  indent,
  mergeTokens: false,
  languageData: {
    commentTokens: { line: ";;", block: { open: "#|", close: "|#" } },
    closeBrackets: { brackets: ["(", "[", '"'] },
    wordChars: "-!?*<>=/+",
  },
});

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "tok-keyword" },
    { tag: tags.definition(tags.variableName), class: "tok-definition" },
    { tag: tags.operator, class: "tok-operator" },
    { tag: tags.string, class: "tok-string" },
    { tag: [tags.atom, tags.number], class: "tok-constant" },
    { tag: tags.bracket, class: "tok-bracket" },
    { tag: tags.comment, class: "tok-comment" },
  ]),
);
