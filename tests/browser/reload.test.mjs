import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, afterEach, before, beforeEach, describe, it } from "node:test";
import { launchBrowser, program, writeFiles } from "./site.mjs";

/** @import { Browser, BrowserContext, Page } from "playwright-core" */

const longText = "A paragraph.\n\n".repeat(200);

describe("live reload", () => {
  const vault = fs.mkdtempSync(path.join(os.tmpdir(), "vaultfs-browser-"));
  let port = 0;
  /** @type {import("node:child_process").ChildProcess} */
  let server;
  /** @type {Browser} */
  let browser;
  /** @type {BrowserContext} */
  let context;

  const startServer = async () => {
    const words = ["serve", "--no-cache", "--port", String(port), vault];
    const started = spawn(program, words, { stdio: ["ignore", "pipe", "inherit"] });
    server = started;
    const [greeting] = await once(started.stdout, "data");
    port = Number(/:(\d+)\//.exec(String(greeting))?.[1]);
  };

  const stopServer = async () => {
    server.kill();
    assert.deepEqual(await once(server, "exit"), [0, null]);
  };

  /**
   * Opens a tab and marks its window, so that a reload shows.
   * @param {string} url
   */
  const open = async (url) => {
    const page = await context.newPage();
    await page.goto(`http://127.0.0.1:${port}/${url}`);
    await page.evaluate("window.isFirstLoad = true");
    return page;
  };

  /**
   * Saves a note and waits until its tab shows it.
   * @param {Page} page
   * @param {string} name
   * @param {string} word
   */
  const edit = async (page, name, word) => {
    writeFiles(vault, { [name]: `${longText}${word}` });
    await page.locator("article").getByText(word).waitFor();
    await page.waitForLoadState();
  };

  before(async () => {
    const notes = ["One", "Two", "Three"].map((name) => [`${name}.md`, longText]);
    writeFiles(vault, Object.fromEntries(notes));
    browser = await launchBrowser();
    await startServer();
  });
  beforeEach(async () => {
    context = await browser.newContext();
  });
  afterEach(() => context.close());
  after(async () => {
    await browser.close();
    await stopServer();
    fs.rmSync(vault, { recursive: true });
  });

  it("reloads only the tab whose page changed, and keeps its place", async () => {
    const [one, two] = [await open("One.html"), await open("Two.html")];
    await two.evaluate("scrollTo({ top: 1500, behavior: 'instant' })");
    await edit(two, "Two.md", "first");
    await edit(two, "Two.md", "second");
    await two.waitForFunction("scrollY === 1500");
    assert.equal(await one.evaluate("window.isFirstLoad"), true);
  });

  it("shows a new note in the explorer, and drops a deleted one, without a reload", async () => {
    const page = await open("One.html");
    const link = (/** @type {string} */ name) => page.locator(".explorer").getByText(name);
    await link("Three").waitFor();
    writeFiles(vault, { "Newcomer.md": "new" });
    await link("Newcomer").waitFor();
    fs.rmSync(path.join(vault, "Newcomer.md"));
    await link("Newcomer").waitFor({ state: "detached" });
    assert.equal(await page.evaluate("window.isFirstLoad"), true);
  });

  it("swaps just the style sheet that changed", async () => {
    const page = await open("One.html");
    for (const color of ["rgb(1, 2, 3)", "rgb(4, 5, 6)"]) {
      writeFiles(vault, { "_theme/static/custom.css": `article { color: ${color} }` });
      await page.waitForFunction(
        `getComputedStyle(document.querySelector("article")).color === "${color}"`,
      );
    }
    await page.waitForFunction(
      `document.querySelectorAll("link[href*='custom.css']").length === 1`,
    );
    assert.equal(await page.locator("link[href*='?version=']").count(), 1);
    assert.equal(await page.evaluate("window.isFirstLoad"), true);
  });

  it("serves more tabs than a browser has connections, also once the first has gone", async () => {
    const first = await open("One.html");
    for (let i = 0; i < 6; i++) {
      await open("404.html");
    }
    const last = await open("Three.html");
    await edit(last, "Three.md", "crowded");
    await first.close();
    await edit(last, "Three.md", "inherited");
  });

  it("brings a missing page once it exists, and catches up after a restart", async () => {
    const page = await open("Later.html");
    await edit(page, "Later.md", "arrived");
    await stopServer();
    await Promise.all([edit(page, "Later.md", "meanwhile"), startServer()]);
  });
});
