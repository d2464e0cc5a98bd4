import assert from "node:assert/strict";
import fs from "node:fs";
import { it } from "node:test";
import { assertAccessible, describeSite } from "./site.mjs";

/** @import { Page } from "playwright-core" */

const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
const filler = "A line to make the page long enough to scroll.\n\n".repeat(40);
const callouts = "note abstract info todo tip success question warning failure bug example quote";

const vault = {
  "vaultfs.yaml": "title: Field notes\nbase_url: https://example.org/notes\n",
  "Home.md": "Start with [[Birds & bees#Nests|the nests]], [[Science]] or [[Syntax]]. #nature/air",
  "Nature/Birds & bees.md": `---\ncreated: 2024-03-05\naliases: [old/birds]\nrating: 5\n---
# Birds & bees\n\n${filler}## Nests\n\nTwigs and moss, as in [[Science]].\n\n${filler}## Hives\n`,
  "Science.md": `Inline $e^{i\\pi}$, broken $\\frac{$ and\n\n$$\\sum_{k=1}^n k$$\n
\`\`\`mermaid\ngraph LR\n  Egg --> Chick\n\`\`\`\n
\`\`\`mermaid\nnot a diagram\n\`\`\`\n
\`\`\`python\ndef hatch(): return "<b>"\n\`\`\``,
  "Syntax.md": `==Marked==, \`code\`, [[Nowhere]], #nature and [out](https://example.org).[^1]

${callouts.replace(/(\w+) ?/g, "> [!$1]\n> With [[Home]], `code`, #nature and [[Nowhere]].\n\n")}
> [!tip]- Folded\n> Out of sight.

- [ ] open\n- [x] done\n- [?] other

| ${"Wide_column_heading | ".repeat(9)}\n|${"---|".repeat(9)}\n| a |

\`\`\`js\n// ${"long ".repeat(60)}\nconst a = { b: 1, c: "d" };\n\`\`\`

${"Unbroken".repeat(30)}

![[Home]]

[^1]: A footnote.`,
  "Mixed.md": "English.\n\n- שלום\n\n![[Arabic]]",
  "Arabic.md": "---\nlang: ar\n---\nمرحبا بالعالم `run()`\n\n## أولا\n\n## ثانيا",
};

/**
 * @param {Page} page
 * @param {string} selector
 * @param {string} property
 */
const styleOf = (page, selector, property) =>
  page.$eval(
    selector,
    (element, name) => getComputedStyle(element).getPropertyValue(name),
    property,
  );

/** @param {Page} page */
const isDark = async (page) =>
  Number((await styleOf(page, "body", "background-color")).match(/\d+/)?.[0]) < 100;

/** @param {Page} page */
const overflows = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth);

describeSite("theme", vault, (site) => {
  it("follows links, backlinks, breadcrumbs and tags, loading no library", async () => {
    const page = await site.open("index.html");
    await page.click("article >> text=the nests");
    await page.waitForSelector('.toc [aria-current]:text("Nests")');
    assert.equal(await page.locator("h1:visible").count(), 1);
    assert.equal(await page.textContent(".page-meta time"), "Mar 5, 2024");
    await page.click(".breadcrumbs >> text=Nature");
    await page.click(".listing >> text=Birds & bees");
    await page.click(".backlinks a");
    await page.click("article .tag");
    await page.waitForSelector('h1:text("#nature/air")');
    assert.deepEqual(
      site.requests.filter((url) => url.includes("vendor")),
      [],
    );
  });

  it("shows math, a diagram and coloured code, and the source of what is broken", async () => {
    const page = await site.open("Science.html");
    await page.waitForSelector(".mermaid-diagram svg >> text=Chick");
    await page.waitForSelector(".mermaid-error");
    await page.waitForSelector('.hljs-keyword:text("def")');
    assert.equal(await page.locator(".katex").count(), 2);
    await page.waitForSelector(".math.is-broken");
    assert.ok(await page.isVisible("pre >> text=not a diagram"));
    await page.evaluate(() => document.fonts.ready);
    assert.ok(site.requests.some((url) => url.endsWith(".woff2")));
    await assertAccessible(page);
    await page.click(".scheme-button");
    await page.waitForSelector('.mermaid-diagram[data-scheme="dark"]');
  });

  it("follows the system's scheme until the reader chooses, and prints light", async () => {
    const page = await site.open("Home.html", { colorScheme: "dark" });
    assert.ok(await isDark(page));
    await page.emulateMedia({ media: "print" });
    assert.ok(!(await isDark(page)) && !(await page.isVisible(".site-header")));
    await page.emulateMedia({ media: "screen" });
    await page.click(".scheme-button");
    await page.goto(`${site.root}Arabic.html`);
    assert.ok(!(await isDark(page)));
  });

  it("previews a link's section, and follows a link from there", async () => {
    const page = await site.open("Home.html");
    await page.hover("article >> text=the nests");
    const link = page.frameLocator(".popover").locator("article a.internal-link");
    await link.hover();
    await page.mouse.move(700, 800);
    await page.waitForSelector(".popover", { state: "detached" });
    await page.hover("article >> text=the nests");
    await link.click();
    await page.waitForURL(`${site.root}Science.html`);
  });

  it("copies code", async () => {
    const page = await site.open("Syntax.html", {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    // The button says so for only two seconds.
    await page.$eval(".copy-code-button", (button) => {
      const remember = () => (button.dataset.said ??= button.textContent ?? "");
      new MutationObserver(remember).observe(button, { childList: true });
    });
    await page.click(".copy-code-button");
    await page.waitForSelector('.copy-code-button[data-said="Copied"]');
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^\/\/ long.*\n.*};$/);
  });

  it("fits a phone, where the explorer is a drawer", async () => {
    const page = await site.open("Syntax.html", phone);
    assert.ok(!(await overflows(page)) && !(await page.isVisible(".explorer")));
    await assertAccessible(page);
    await page.tap(".menu-button");
    await page.tap(".explorer >> text=Arabic");
    await page.waitForURL(/Arabic/);
    assert.ok(!(await overflows(page)));
  });

  it("mirrors a page or a list that reads from the right", async () => {
    const page = await site.open("Arabic.html");
    const [explorer, article, contents] = await Promise.all(
      [".explorer", "article", ".toc"].map((part) => page.locator(part).boundingBox()),
    );
    assert.ok(explorer && article && contents);
    assert.ok(contents.x < article.x && article.x < explorer.x);
    const [name, bracket] = await page.$eval("article code", (code) =>
      [0, 4].map((at) => {
        const range = new Range();
        range.setStart(code.childNodes[0], at);
        range.setEnd(code.childNodes[0], at + 1);
        return range.getBoundingClientRect().x;
      }),
    );
    assert.ok(name < bracket, "code reads from the left");
    await page.goto(`${site.root}Mixed.html`);
    assert.equal(await styleOf(page, "article", "direction"), "ltr");
    assert.equal(await styleOf(page, "article ul", "direction"), "rtl");
  });

  it("reads without JavaScript", async () => {
    const page = await site.open("Syntax.html", { javaScriptEnabled: false, colorScheme: "dark" });
    assert.ok(await isDark(page));
    assert.equal(await page.locator("button:visible").count(), 0);
    assert.ok(!(await page.isVisible("text=Out of sight")));
    await page.click("text=Folded");
    assert.ok(await page.isVisible("text=Out of sight"));
    await page.click(".explorer a");
    await page.click(".listing >> text=Science");
    await page.waitForSelector("text=Egg --> Chick");
  });

  it("redirects an old address with its fragment", async () => {
    const page = await site.open("Home.html");
    await page.evaluate(() => (location.href = "old/birds.html#nests"));
    await page.waitForURL(/Nature\/Birds%20%26%20bees\.html#nests$/);
  });

  it("leads home from the 404 page at any depth", async () => {
    const page = await site.open(site.host === "nginx" ? "no/such/page.html" : "404.html");
    await page.waitForSelector('link[href$="custom.css"]', { state: "attached" });
    await page.click("a");
    await page.waitForURL(`${site.root}index.html`);
    if (site.host === "nginx") {
      // The missing page, and the folders above the root that the page tried.
      const expected = /page\.html$|\d\/(some\/)?static\/settings\.css$|status of 404/;
      site.problems = site.problems.filter((problem) => !expected.test(problem));
    }
  });

  it("has no serious finding of axe-core, light or dark", async () => {
    const page = await site.open("404.html", {
      colorScheme: site.host === "file" ? "dark" : "light",
    });
    await assertAccessible(page);
    for (const url of [
      "index.html",
      "Syntax.html",
      "Nature/Birds%20%26%20bees.html",
      "tags/nature.html",
    ]) {
      await page.goto(site.root + url);
      await assertAccessible(page);
    }
  });
});

const styled = {
  "vaultfs.yaml": `urls: slug\ncolors: {accent: "#a0001e"}\nfonts: {text: Georgia}
features: {dark_mode: false, previews: false, copy_buttons: false}\n`,
  "_theme/static/custom.css": "h1 { font-style: italic }",
  "_theme/static/custom.js": "document.body.dataset.custom = vaultfs.source;",
  "Home.md": "[[My note]]",
  "My note.md": "```\ncode\n```\n[[Home]]",
};

describeSite("a vault's own look", styled, (site) => {
  it("applies settings, sheet and script, and follows slug URLs", async () => {
    const page = await site.open("index.html", { colorScheme: "dark" });
    await page.click("article a");
    await page.waitForSelector('body[data-custom="My note.md"]');
    assert.equal(await styleOf(page, "article a", "color"), "rgb(160, 0, 30)");
    assert.match(await styleOf(page, "article", "font-family"), /^Georgia,/);
    assert.equal(await styleOf(page, "h1", "font-style"), "italic");
    assert.ok(!(await isDark(page)));
    assert.equal(await page.locator(".copy-code-button").count(), 0);
    assert.doesNotMatch(
      fs.readFileSync(`${site.folder}/static/vaultfs-bundle.js`, "utf8"),
      /hover-popover/,
    );
  });
});
