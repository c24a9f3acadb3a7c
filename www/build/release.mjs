// Lays out the site. Only the pages and the service worker keep their addresses from release to release. The
// rest is in a folder named after the contents of the whole, so no cache can give a page a file of another release.
import { createHash } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const isPage = (name) => name.endsWith(".html");

function fingerprint(files) {
  const hash = createHash("sha256");
  for (const name of [...files.keys()].sort()) {
    hash.update(`${name} ${Buffer.byteLength(files.get(name))}\n`).update(files.get(name));
  }
  return hash.digest("hex").slice(0, 12);
}

/** Replaces `destination` with a site of `files`, which maps names to contents. */
export function writeRelease(files, serviceWorker, destination) {
  const folder = `release-${fingerprint(files)}`;
  const pathOf = (name) => (files.has(name) && !isPage(name) ? `${folder}/${name}` : name);
  const linked = (page) => String(page).replace(/(?<= (?:href|src)=")[^"]+/g, pathOf);
  const site = new Map([...files].map(([name, body]) => [pathOf(name), isPage(name) ? linked(body) : body]));
  const paths = [...site.keys()];
  const release = { folder, pages: paths.filter(isPage), files: paths.filter((path) => !isPage(path)) };
  site.set("service-worker.js", `const RELEASE = ${JSON.stringify(release)};\n${Buffer.from(serviceWorker)}`);
  rmSync(destination, { recursive: true, force: true });
  for (const [path, body] of site) {
    mkdirSync(dirname(join(destination, path)), { recursive: true });
    writeFileSync(join(destination, path), body);
  }
}
