// Has the service worker store the site, and tells the visitor of a new release.

import { type Announcement, lockName } from "../offline/protocol.ts";
import { hasUnsavedDrafts } from "./documents/drafts.ts";
import { smallButton } from "./dom.ts";
import { showNotice } from "./notice.ts";

const site = new URL("..", import.meta.url).href;
const folder = new URL(".", import.meta.url).href.slice(site.length, -1);

/** The page never reloads itself, since the visitor may have a run, files or a REPL session. */
function offerReload(): void {
  const reload = smallButton("Reload", () => {
    if (!hasUnsavedDrafts()) return location.reload();
    showNotice("problem", "This browser will not store your draft. Copy it, or share it, before you reload.");
  });
  showNotice("plain", "A new release is ready. Reloading keeps your drafts, but empties Files and the REPL.", reload);
}

/** Storing waits for `loaded`, so that it does not hold up the first run. */
export async function keepOffline(loaded: Promise<unknown>): Promise<void> {
  try {
    const { locks, serviceWorker } = navigator;
    locks.request(lockName(site, folder), { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
    serviceWorker.onmessage = ({ data }: MessageEvent<Announcement>) => data.folder !== folder && offerReload();
    await loaded;
    const registration = await serviceWorker.register(`${site}service-worker.js`, { updateViaCache: "none" });
    // Browsers look for a new worker only when a page loads, and a tab may stay open for weeks.
    document.addEventListener("visibilitychange", () => {
      if (!document.hidden) registration.update().catch(() => {});
    });
  } catch {
    // Without HTTPS, or with storage forbidden, the page works only online.
  }
}
