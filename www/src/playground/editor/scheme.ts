// Scheme for CodeMirror: a tokenizer that keeps a stack of open lists, for colours and for indentation.

import {
  HighlightStyle,
  type IndentContext,
  StreamLanguage,
  type StreamParser,
  type StringStream,
  type TreeIndentContext,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Text } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { type Layout, type Piece, bodiesOf, follow, indentation, startLayout } from "./indentation.ts";

export const KEYWORDS = new Set(
  `begin case-lambda delay delay-force cond-expand lambda define define-values define-syntax define-macro
   define-record-type define-library let let* letrec letrec* let-values let*-values let-syntax letrec-syntax
   syntax-rules when unless case parameterize guard and-let* library syntax-parameterize define-syntax-parameter
   do receive let-optionals* syntax-case if cond else => and or set! quote quasiquote unquote unquote-splicing
   import export include`.split(/\s+/),
);

export const NAME_CHARACTER = /[^\s()[\]";'`,|]/;
const ATOM = new RegExp(`^(\\\\x[\\da-fA-F]+;|${NAME_CHARACTER.source}|')+`);
const PREFIX = /^(#?(['`]|,@?)|#\d+=|#([a-z]+\d+)?(?=\())/i;
const NUMBER = /^(#[eidbox]){1,2}[-+.\da-f]|^[-+]?\.?\d[-+\d./ei@]*$|^[-+](inf|nan)\.0/i;

interface List {
  items: number;
  /** The first item, if it is a name. */
  head?: string;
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
  layout: Layout;
}

function isInText({ closer, commentDepth }: State): boolean {
  return closer !== undefined || commentDepth > 0;
}

function token(stream: StringStream, state: State): string | null {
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
  if (list && !prefix) list.items++;
  if (stream.match(PREFIX)) {
    state.prefix = stream.current();
    return "atom";
  }
  const quoted = prefix ? /'|^#\w*$/.test(prefix) : Boolean(list?.quoted);
  const defined = list?.items === 2 && Boolean(list.head?.startsWith("define"));
  if (stream.eat(/[([]/)) {
    const defines = defined && list?.head !== "define-values";
    state.list = { items: 0, quoted, defines, outer: list };
    return "bracket";
  }
  if (stream.eat(/["|]/)) {
    state.closer = stream.current();
    return restOfText(stream, state);
  }
  if (stream.match(/^#\\([\p{L}\d]+|.)/u)) return "string";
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

function pieceOf(text: string, style: string | null, { prefix }: State): Piece {
  if (text === "#;") return "datum comment";
  if (!style || style === "comment") return "gap";
  if (style === "bracket") return /[([]/.test(text) ? "open" : "close";
  if (prefix) return "prefix";
  if (style === "string" || text[0] === "|") return "other";
  return style === "number" || /^#|^\.$/.test(text) ? "word" : "name";
}

const bodiesByText = new WeakMap<Text, Map<string, number>>();

function indent(state: State, _textAfter: string, context: IndentContext): number | null {
  if (isInText(state)) return null;
  const { doc } = context.state;
  const bodies = bodiesByText.get(doc) ?? bodiesOf(doc.toString());
  bodiesByText.set(doc, bodies);
  return indentation(state.layout, context.lineAt((context as TreeIndentContext).pos).text, bodies);
}

export const parser = {
  name: "scheme",
  startState: (): State => ({ commentDepth: 0, layout: startLayout() }),
  copyState: (state) => ({ ...state, layout: { ...state.layout } }),
  token(stream, state) {
    const continues = isInText(state);
    const style = token(stream, state);
    follow(state.layout, continues ? "gap" : pieceOf(stream.current(), style, state), stream, continues);
    return style;
  },
  blankLine(state) {
    state.layout.marginComment = undefined;
  },
  indent,
  mergeTokens: false,
  languageData: {
    commentTokens: { line: ";;", block: { open: "#|", close: "|#" } },
    closeBrackets: { brackets: ["(", "[", '"'] },
    wordChars: "-!?*<>=/+",
  },
} satisfies StreamParser<State>;

export const scheme = StreamLanguage.define(parser);

export const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "tok-keyword" },
  { tag: tags.definition(tags.variableName), class: "tok-definition" },
  { tag: tags.operator, class: "tok-operator" },
  { tag: tags.string, class: "tok-string" },
  { tag: [tags.atom, tags.number], class: "tok-constant" },
  { tag: tags.bracket, class: "tok-bracket" },
  { tag: tags.comment, class: "tok-comment" },
]);

export const highlighting = syntaxHighlighting(colours);
