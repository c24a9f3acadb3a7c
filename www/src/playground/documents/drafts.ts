// Drafts in the browser's storage, one key each, so that two tabs do not overwrite each other's.

import { readRecord, storedKeys, writeRecord } from "../storage.ts";

const PREFIX = "schwa.draft.";

export interface Draft {
  key: string;
  source: string;
  saved: number;
}

/** The drafts that the storage refused, which still last as long as the page. */
const unsaved = new Map<string, Draft>();

export function newDraftKey(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function readDraft(key: string): Draft | undefined {
  if (unsaved.has(key)) return unsaved.get(key);
  const record = key.startsWith(PREFIX) ? readRecord(key) : undefined;
  return typeof record?.source === "string" ? { key, source: record.source, saved: Number(record.saved) } : undefined;
}

/** The latest first. */
export function listDrafts(): Draft[] {
  const keys = new Set([...storedKeys(), ...unsaved.keys()]);
  return [...keys].flatMap((key) => readDraft(key) ?? []).sort((a, b) => b.saved - a.saved);
}

/** Returns whether the draft will outlive the page. */
export function saveDraft(key: string, source: string): boolean {
  const saved = Date.now();
  const stored = writeRecord(key, { source, saved });
  if (stored) unsaved.delete(key);
  else unsaved.set(key, { key, source, saved });
  return stored;
}

export function hasUnsavedDrafts(): boolean {
  return unsaved.size > 0;
}

export function deleteDraft(key: string): void {
  unsaved.delete(key);
  writeRecord(key, null);
}

/** A program goes by its first line. */
export function titleOf(source: string): string {
  const line = /[^\s;].{0,48}/u.exec(source)?.[0].trim() ?? "Empty";
  return [...line].length > 48 ? `${[...line].slice(0, 47).join("")}…` : line;
}
