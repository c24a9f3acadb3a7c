// Drives the built playground as a visitor would. It is served from a sub-path, with no special headers.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launchChromium, root, serve } from "./support.mjs";

const PATIENCE_MILLISECONDS = 90_000;

export class Playground {
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.output = page.getByRole("log", { name: "Output" });
    this.history = page.getByRole("log", { name: "REPL history" });
    this.status = page.getByRole("status");
    this.notice = page.getByRole("alert");
    this.picker = page.getByRole("combobox", { name: "Examples and drafts" });
  }

  async open(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.url + fragment);
    await this.says(this.status, /Ready|Cannot run/);
  }

  click(name) {
    return this.page.getByRole("button", { name }).click();
  }

  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  async write(source) {
    await this.editor.press("Control+a");
    await (source ? this.page.keyboard.insertText(source) : this.page.keyboard.press("Delete"));
  }

  /** The lines on screen, which for a short program are all of them. */
  async text() {
    const lines = await this.editor.locator(".cm-line:not(:has(.cm-placeholder))").allTextContents();
    return lines.join("\n");
  }

  async start(source) {
    await this.write(source);
    await this.click("Run");
  }

  /** Waits for the run to end, and gives the output. */
  async result() {
    await this.says(this.status, /Finished|error|Exited|Did not compile|live/);
    return this.output.textContent();
  }

  async run(source) {
    await this.start(source);
    return this.result();
  }

  async stop() {
    await this.click("Stop");
    await this.page.locator("#stop:disabled").waitFor();
  }

  /** Gives what the REPL answers. */
  async enter(text) {
    const earlier = await this.history.textContent();
    await this.page.getByRole("textbox", { name: "REPL entry" }).focus();
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press("Enter");
    await this.page.locator("#repl-entry[aria-busy=false]").waitFor();
    return (await this.history.textContent()).slice(`${earlier}> ${text}\n`.length).trim();
  }

  /** Waits until an element's text matches. */
  async says(locator, pattern) {
    try {
      await locator.filter({ hasText: pattern }).first().waitFor({ state: "attached" });
    } catch (cause) {
      const found = (await locator.allTextContents()).join("|").slice(-500);
      throw new Error(`wanted ${pattern}, found ${JSON.stringify(found)}`, { cause });
    }
  }

  /** The last picture's colour at a point, as [red, green, blue]. */
  pixel(x, y) {
    const picture = this.page.getByRole("img", { name: "Picture" }).last();
    return picture.evaluate(
      (canvas, at) => [
        ...canvas
          .getContext("2d")
          .getImageData(...at, 1, 1)
          .data.slice(0, 3),
      ],
      [x, y],
    );
  }

  async untilPixel(x, y, colour) {
    const matches = ([x, y, colour]) => {
      const picture = [...document.querySelectorAll("canvas")].at(-1);
      return String(picture?.getContext("2d").getImageData(x, y, 1, 1).data.slice(0, 3)) === String(colour);
    };
    await this.page.waitForFunction(matches, [x, y, colour]);
  }
}

/** Gives a `test` whose body gets the playground, open in a fresh profile. */
export function playgroundTests() {
  let browser, server;
  before(async () => {
    [browser, server] = await Promise.all([
      launchChromium(),
      serve(join(root, "www/dist"), { prefix: "/some/class/" }),
    ]);
  });
  after(async () => {
    await browser.close();
    server.close();
  });
  return (name, body, contextOptions = {}) =>
    test(name, async () => {
      const context = await browser.newContext(contextOptions);
      // As on a host without HTTPS. A service worker would hide requests from a test's routes.
      await context.addInitScript(() => delete Navigator.prototype.serviceWorker);
      const faults = [];
      context.setDefaultTimeout(PATIENCE_MILLISECONDS);
      context.on("weberror", (fault) => faults.push(fault.error().message));
      context.on("request", (request) => {
        if (request.url().startsWith("http") && !request.url().startsWith(server.url)) faults.push(request.url());
      });
      try {
        const playground = new Playground(await context.newPage(), server.url);
        await playground.open();
        await body(playground, playground.page);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    });
}
