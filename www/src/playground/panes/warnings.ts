// A run's warnings, folded into one line above its output so that they cannot crowd out an error.

import { byId } from "../dom.ts";
import { count } from "../format.ts";
import { type Place, renderReport } from "./report.ts";

const MOST_SHOWN = 200;

export class Warnings {
  private readonly root = byId<HTMLDetailsElement>("warnings");

  constructor(private readonly visit: (place: Place) => void) {}

  clear(): void {
    this.show([]);
  }

  /** Each is a whole report, whose first line is "warning: " and the message. */
  show(warnings: string[]): void {
    const [firstMessage] = /(?<=: ).*/.exec(warnings[0] ?? "") ?? [];
    const text = warnings.slice(0, MOST_SHOWN).join("");
    this.root.open = false;
    this.root.hidden = warnings.length === 0;
    byId("warnings-summary").textContent = `${count(warnings.length, "warning")}: ${firstMessage ?? ""}`;
    byId("warnings-text").replaceChildren(...renderReport(text, this.visit));
  }
}
