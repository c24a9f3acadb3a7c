// CodeMirror's text and its list of completions both scroll, and tools for accessibility cannot tell that the
// keyboard reaches them unless they say so.

import { EditorView } from "@codemirror/view";

export const focusable = [
  EditorView.contentAttributes.of({ tabindex: "0" }),
  EditorView.updateListener.of(({ view }) => view.dom.querySelector("[role=listbox]")?.setAttribute("tabindex", "0")),
];
