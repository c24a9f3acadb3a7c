// What the JavaScript tests share: the command, a static server on loopback and the browsers.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const schwa = process.env.SCHWA ?? join(root, "target/release/schwa");

/** Loads a package that `www/package.json` lists. */
export const requirePackage = createRequire(join(root, "www/package.json"));

const CONTENT_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const scratchFolders = [];
process.on("exit", () => scratchFolders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "schwa-test-"));
  scratchFolders.push(folder);
  return folder;
}

/** Serves a folder under `prefix`. `requests` lists the paths that were asked for; `setDown` cuts it off. */
export async function serve(folder, { prefix = "/", headers = {} } = {}) {
  const requests = [];
  let isDown = false;
  const server = createServer(async (request, response) => {
    if (isDown) return response.destroy();
    try {
      const path = decodeURIComponent(new URL(request.url, "http://127.0.0.1").pathname);
      requests.push(path);
      const file = join(folder, path.slice(prefix.length), path.endsWith("/") ? "index.html" : "");
      if (!path.startsWith(prefix) || !file.startsWith(join(folder, sep))) throw new Error("not served");
      const body = await readFile(file);
      response.writeHead(200, { "content-type": CONTENT_TYPES[extname(file)] ?? "text/plain", ...headers });
      response.end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}${prefix}`, requests, close, setDown: (down) => (isDown = down) };
}

/** The path that an environment variable gives, or else the first of the programs that is on the path. */
function findBrowser(variable, names) {
  if (process.env[variable]) return process.env[variable];
  const folders = process.env.PATH.split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH; install it, or set ${variable} to its path`);
  return found;
}

/** Starts headless Chromium and gives Playwright's `Browser`. */
export function launchChromium(flags = []) {
  return requirePackage("playwright-core").chromium.launch({
    executablePath: findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...flags,
    ],
  });
}

/** Starts headless Firefox and gives Puppeteer's `Browser`. Playwright can only drive its own build. */
export function launchFirefox() {
  return requirePackage("puppeteer-core").launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
    defaultViewport: { width: 1280, height: 720 },
    // Puppeteer's own profile turns off updates and telemetry. Without names, nothing else can leave either.
    extraPrefsFirefox: {
      "network.dns.disabled": true,
      "network.trr.mode": 5,
      "network.proxy.type": 0,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "dom.push.connection.enabled": false,
    },
  });
}
