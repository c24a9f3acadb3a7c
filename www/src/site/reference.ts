// The reference page. Its fragment holds the search, so that a search can be linked to.

import { byId, element } from "../playground/dom.ts";
import { messageOf } from "../playground/format.ts";
import { setUpTheme } from "../playground/theme.ts";
import { type Entry, type Library, PRELUDE, type Reference, fetchReference } from "../reference/entries.ts";
import { prose, signatureLines } from "../reference/render.ts";

const BATCH = 100;

const query = byId<HTMLInputElement>("query");
const chosen = byId<HTMLSelectElement>("library");
const summary = byId("summary");
const results = byId("results");
const more = byId("more");

function fragmentOf(search: Record<string, string>): string {
  return `#${new URLSearchParams(Object.entries(search).filter(([, value]) => value))}`;
}

function libraryLink(library: string): HTMLElement {
  return element("a", { href: fragmentOf({ library }) }, element("code", {}, library));
}

function libraryItem({ name, summary }: Library): HTMLElement {
  return element("li", { className: "library" }, libraryLink(name), element("p", {}, ...prose(summary)));
}

function entryItem({ name, kind, signatures, text, libraries }: Entry): HTMLElement {
  const links = libraries.filter((library) => library !== PRELUDE).map(libraryLink);
  const facts = element("span", {}, libraries.includes(PRELUDE) ? `${kind}, in every script` : kind);
  return element(
    "li",
    { className: "named" },
    element("h2", { tabIndex: -1 }, ...signatureLines(name, signatures)),
    element("p", {}, ...prose(text)),
    element("p", { className: "facts" }, facts, ...links),
  );
}

function showEntries(entries: Entry[]): void {
  const showBatch = (): HTMLElement[] => {
    const items = entries.slice(results.childElementCount, results.childElementCount + BATCH).map(entryItem);
    results.append(...items);
    more.hidden = results.childElementCount === entries.length;
    return items;
  };
  results.replaceChildren();
  showBatch();
  more.onclick = () => showBatch()[0].querySelector("h2")?.focus();
}

function show(reference: Reference): void {
  const library = reference.libraries.find(({ name }) => name === chosen.value);
  if (!library && !query.value.trim()) {
    summary.textContent = `${reference.libraries.length} libraries. Choose one, or search them all.`;
    results.replaceChildren(...reference.libraries.map(libraryItem));
    more.hidden = true;
    return;
  }
  const entries = reference.search(query.value, library?.name);
  const found = entries.length === 1 ? "1 entry" : `${entries.length || "No"} entries`;
  summary.replaceChildren(...prose(library ? `${found} in \`${library.name}\`. ${library.summary}` : `${found}.`));
  showEntries(entries);
}

function followFragment(reference: Reference): void {
  const search = new URLSearchParams(location.hash.slice(1));
  query.value = search.get("q") ?? "";
  chosen.value = search.get("library") ?? "";
  if (chosen.selectedIndex < 0) chosen.value = "";
  show(reference);
}

function start(reference: Reference): void {
  chosen.append(...reference.libraries.map(({ name }) => new Option(name)));
  query.oninput = chosen.onchange = () => {
    show(reference);
    history.replaceState(null, "", fragmentOf({ q: query.value, library: chosen.value }));
  };
  addEventListener("hashchange", () => {
    followFragment(reference);
    // The link that was followed is gone.
    summary.focus();
    scrollTo(0, 0);
  });
  // The visitor may have typed while the data loaded.
  if (query.value && !location.hash) show(reference);
  else followFragment(reference);
}

setUpTheme(byId("theme"));
fetchReference().then(start, (error) => (summary.textContent = `${messageOf(error)}.`));
