// Errors and warnings as the page shows them. Places become links. Sentences wrap, but an excerpt of the
// source scrolls as one piece, so that its carets stay under their code.

import { forThePage } from "../advice.ts";
import { element } from "../dom.ts";
import { PROGRAM_FILE } from "../engine/protocol.ts";

const PLACE = new RegExp(`(?<![\\w./-])${PROGRAM_FILE.replace(".", "\\.")}:(\\d+)(?::(\\d+))?`, "g");
/** A run of lines that each have the excerpt's margin. */
const EXCERPT = /((?:^ *\d* [│·].*\n)+)/m;

export interface Place {
  line: number;
  column: number;
}

/** The first place in the program that a message names. */
export function firstPlace(text: string): Place | undefined {
  const [match] = text.matchAll(PLACE);
  return match && placeOf(match);
}

function placeOf([, line, column]: RegExpMatchArray): Place {
  return { line: Number(line), column: Number(column ?? 1) };
}

function withLinks(text: string, visit: (place: Place) => void): (Node | string)[] {
  const parts = [];
  let done = 0;
  for (const match of text.matchAll(PLACE)) {
    const link = element("a", { href: "#" }, match[0]);
    link.onclick = (event) => {
      event.preventDefault();
      visit(placeOf(match));
    };
    parts.push(text.slice(done, match.index), link);
    done = match.index + match[0].length;
  }
  return [...parts, text.slice(done)];
}

/** Brings the carets of an excerpt that is too wide into view, and lets the keyboard scroll it. */
const overflows = new ResizeObserver((entries) => {
  for (const excerpt of entries.map(({ target }) => target as HTMLElement)) {
    if (!excerpt.isConnected) overflows.unobserve(excerpt);
    if (excerpt.scrollWidth <= excerpt.clientWidth) continue;
    Object.assign(excerpt, { tabIndex: 0, role: "group", ariaLabel: "Excerpt" });
    const carets = excerpt.querySelector("b");
    if (!carets) continue;
    const end = carets.offsetLeft + Math.min(carets.offsetWidth, excerpt.clientWidth / 2);
    excerpt.scrollLeft = end > excerpt.clientWidth ? carets.offsetLeft - excerpt.clientWidth / 4 : 0;
  }
});

function renderExcerpt(lines: string): HTMLElement {
  const [before, carets, ...rest] = lines.split(/(?<=^ +│[ -]*)(\^+)/m);
  const excerpt = element("span", { className: "excerpt" }, before);
  if (carets) excerpt.append(element("b", {}, carets), ...rest);
  overflows.observe(excerpt);
  return excerpt;
}

export function renderReport(text: string, visit: (place: Place) => void): (Node | string)[] {
  const parts = forThePage(text).split(EXCERPT);
  return parts.flatMap((part, index) => (index % 2 === 1 ? renderExcerpt(part) : withLinks(part, visit)));
}
