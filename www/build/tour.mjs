// Finishes the tour's page: colours each example, and links it to the playground as Share would.
import { deflateSync } from "node:zlib";
import { build } from "esbuild";

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

const escape = (text) => text.replace(/[&<>]/g, (character) => ENTITIES[character]);
const unescape = (html) => html.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

async function importColourer() {
  const settings = { entryPoints: ["src/site/colour.ts"], bundle: true, format: "esm", write: false };
  const [{ contents }] = (await build(settings)).outputFiles;
  return import(`data:text/javascript;base64,${Buffer.from(contents).toString("base64")}`);
}

export async function finishTour(page) {
  const { colouredPieces } = await importColourer();
  const marked = ({ text, classes }) => (classes ? `<span class="${classes}">${escape(text)}</span>` : escape(text));
  return page.replace(/<pre class="example">\n([^]*?)<\/pre>/g, (_, html) => {
    const source = unescape(html);
    const link = `./#v1=${deflateSync(source).toString("base64url")}`;
    const code = colouredPieces(source.trimEnd()).map(marked).join("");
    return `<pre class="example" tabindex="0">${code}</pre><a class="try" href="${link}">Open in the playground</a>`;
  });
}
