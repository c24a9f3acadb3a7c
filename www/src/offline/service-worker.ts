// Keeps a copy of the whole release, for visits without a network.
//
// Pages come from the network when it answers, so a reload shows a new release at once. A page names only
// files in its own release's folder, so it never gets a mixture. A release stays for as long as a tab uses it.

import { type Announcement, lockName } from "./protocol.ts";

/** The build defines this. The paths start from the site's top. */
declare const RELEASE: { folder: string; pages: string[]; files: string[] };

/** TypeScript cannot have a worker's types beside the DOM's, so these are the few that matter here. */
interface LastingEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface FetchEvent extends LastingEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<{ postMessage(message: Announcement): void }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LastingEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

/** A network that is slower than this to give a page counts as missing. */
const PATIENCE_MILLISECONDS = 4_000;

const { scope } = self.registration;
/** One host may have several copies of the site, and other sites too. */
const CACHE_PREFIX = `schwa ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE.folder;

async function fetchPage(path: string): Promise<Response> {
  const response = await fetch(scope + path, { cache: "no-cache" });
  const text = await response.text();
  if (!response.ok || !text.includes(RELEASE.folder)) throw new Error(`${path} is not of this release`);
  // A copy, since browsers refuse to show a response that was redirected.
  return new Response(text, { headers: { "content-type": "text/html; charset=utf-8" } });
}

async function fetchFile(path: string): Promise<Response> {
  // The file never changes, so the copy that the page has just fetched will do.
  for (const cache of ["force-cache", "reload"] as const) {
    const response = await fetch(scope + path, { cache });
    // Some hosts answer with a page for a file that they lack.
    if (response.ok && !response.headers.get("content-type")?.includes("html")) return response;
  }
  throw new Error(`${path} is missing`);
}

/** If any file fails, so does this, and the earlier release stays in use until the browser tries again. */
async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await Promise.all([
    ...RELEASE.pages.map(async (path) => cache.put(scope + path, await fetchPage(path))),
    ...RELEASE.files.map(async (path) => cache.put(scope + path, await fetchFile(path))),
  ]);
  await self.skipWaiting();
}

async function dropUnusedReleases(): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  const names = await caches.keys();
  // One of the others is then the next release's.
  if (self.registration.installing || self.registration.waiting) return;
  for (const name of names.filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE)) {
    const lock = lockName(scope, name.slice(CACHE_PREFIX.length));
    if (!held.some((other) => other.name === lock)) await caches.delete(name);
  }
}

async function activate(): Promise<void> {
  await self.clients.claim();
  await dropUnusedReleases();
  for (const client of await self.clients.matchAll()) client.postMessage({ folder: RELEASE.folder });
}

async function latestPage(request: Request, page: string): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
  const answer = await Promise.race([fresh.catch(() => undefined), late]);
  if (answer && answer.status < 400) return answer;
  return (await caches.match(scope + page, { cacheName: CACHE })) ?? fresh;
}

async function releasedFile(request: Request): Promise<Response> {
  return (await caches.match(request.url)) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  const page = RELEASE.pages.find((page) => page === path || page === `${path}.html`);
  if (page && request.mode === "navigate") {
    event.respondWith(latestPage(request, page));
    event.waitUntil(dropUnusedReleases());
  } else if (/^release-[\da-f]+\//.test(path)) {
    event.respondWith(releasedFile(request));
  }
});
