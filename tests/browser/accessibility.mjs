// Asks axe-core for a page's serious faults of accessibility, in the light theme and the dark.
import { requirePackage } from "./support.mjs";

const { source: axeSource } = requirePackage("axe-core");

/** Runs in the page. A theme changes only colours, so the second needs only the rules about those. */
async function seriousViolations() {
  const found = [];
  for (const [theme, runOnly] of [["light"], ["dark", ["color-contrast", "link-in-text-block"]]]) {
    document.documentElement.dataset.theme = theme;
    // A program's own page, in its frame, is not ours to judge.
    const { violations } = await window.axe.run({ runOnly, iframes: false, resultTypes: ["violations"] });
    for (const { id, impact, nodes } of violations) {
      if (impact !== "serious" && impact !== "critical") continue;
      found.push(...nodes.map(({ target, failureSummary }) => `${theme}: ${id} at ${target}: ${failureSummary}`));
    }
  }
  return found;
}

/** Gives a function that examines the page in its present state, and the list of all that it has found. */
export function examiner(page) {
  const found = [];
  async function examine(state) {
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axeSource);
    found.push(...(await page.evaluate(seriousViolations)).map((violation) => `${state}, ${violation}`));
  }
  return { examine, found };
}
