// What the browser tests share. A test file reads:
//
//     describeSite("search", { "Home.md": "Hello" }, (site) => {
//       it("finds a word", async () => {
//         const page = await site.open("Home.html");
//         ...
//         await assertAccessible(page);
//       });
//     });
//
// The vault is exported once, and the tests run twice: behind nginx under a URL prefix, and from
// file://. A test fails on any console error and on any failed or outside request.
// $VAULTFS names the program and $CHROMIUM the browser.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { after, afterEach, before, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { BrowserContext, BrowserContextOptions, Browser, Page } from "playwright-core" */

/**
 * @typedef {object} Site
 * @property {"nginx" | "file"} host
 * @property {string} root The URL of the site's root, with a closing slash.
 * @property {string} folder Where the export lies.
 * @property {string[]} requests The URLs, relative to the root, that this test has asked for.
 * @property {string[]} problems What will fail this test. Take out what it causes on purpose.
 * @property {(url: string, options?: BrowserContextOptions) => Promise<Page>} open
 *   Loads a URL relative to the root, in a fresh profile.
 */

/** Chromium reads only the last list of features to disable, so ours repeats Playwright's. */
const PLAYWRIGHT_DISABLES =
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter," +
  "OptimizationHints,PaintHolding,RenderDocument,ThirdPartyStoragePartitioning,Translate";
const prefix = "/some/prefix/";

export const program = path.resolve(
  process.env.VAULTFS ?? fileURLToPath(new URL("../../build/vaultfs", import.meta.url)),
);

/** @param {string[]} names */
function findCommand(...names) {
  const folders = [...(process.env.PATH ?? "").split(":"), "/usr/sbin"];
  const found = names
    .flatMap((name) => folders.map((folder) => path.resolve(folder, name)))
    .find((file) => fs.existsSync(file));
  assert.ok(found, `${names[0]} is not installed`);
  return found;
}

export function launchBrowser() {
  // Each window would load the address bar's pop-ups as web pages, which takes longer than a test.
  const unused = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess";
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? findCommand("chromium", "chromium-browser"),
    args: ["--disable-gpu", "--disable-quic", `--disable-features=${unused},${PLAYWRIGHT_DISABLES}`],
  });
}

/**
 * @param {string} folder
 * @param {Record<string, string | Uint8Array>} files
 */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

async function findFreePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {net.AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * Serves `folder` under the prefix.
 * @param {string} scratch
 * @param {string} folder
 */
async function startNginx(scratch, folder) {
  const port = await findFreePort();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  writeFiles(scratch, {
    "nginx.conf": `daemon off; master_process off; pid nginx.pid; events {}
      http {
        include /etc/nginx/mime.types;
        access_log off; log_not_found off;
        ${temporary.map((name) => `${name}_temp_path temporary;`).join(" ")}
        server {
          listen 127.0.0.1:${port};
          root nothing;
          location ${prefix} { alias "${folder}/"; error_page 404 ${prefix}404.html; }
        }
      }`,
  });
  const options = ["-p", scratch, "-c", "nginx.conf", "-e", "stderr"];
  const server = spawn(findCommand("nginx"), options, { stdio: "inherit" });
  process.on("exit", () => server.kill());
  while (!fs.existsSync(path.join(scratch, "nginx.pid"))) {
    assert.equal(server.exitCode, null, "nginx did not start");
    await sleep(20);
  }
  return { server, root: `http://127.0.0.1:${port}${prefix}` };
}

/**
 * @param {BrowserContext} context
 * @param {Site} site
 */
async function watch(context, site) {
  /** @param {string} url */
  const isOutside = (url) => !url.startsWith(site.root) && !/^(data|blob|about):/.test(url);
  // A request to another host is reported below and never sent.
  await context.route(
    (url) => url.protocol !== "file:" && url.origin !== new URL(site.root).origin,
    (route) => route.abort(),
  );
  context.on("weberror", (error) => site.problems.push(`exception: ${error.error().stack}`));
  context.on("console", (message) => {
    if (message.type() === "error") {
      site.problems.push(`console: ${message.text()}`);
    }
  });
  context.on("request", (request) => {
    if (isOutside(request.url())) {
      site.problems.push(`outside request: ${request.url()}`);
    } else if (request.url().startsWith(site.root)) {
      site.requests.push(request.url().slice(site.root.length));
    }
  });
  context.on("requestfailed", (request) => {
    // Leaving a page aborts what it was loading.
    if (request.failure()?.errorText !== "net::ERR_ABORTED") {
      site.problems.push(`failed request: ${request.url()}`);
    }
  });
  context.on("response", (response) => {
    if (response.status() >= 400) {
      site.problems.push(`status ${response.status()}: ${response.url()}`);
    }
  });
}

/**
 * Fails on a serious or critical finding of axe-core, or with `strict` on any.
 * @param {Page} page
 * @param {{strict?: boolean}} [options]
 */
export async function assertAccessible(page, { strict = false } = {}) {
  if (!(await page.evaluate("'axe' in window"))) {
    await page.evaluate(axe.source);
  }
  const options = { resultTypes: ["violations"], preload: false, iframes: false };
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`);
  const findings = violations
    .filter(({ impact }) => strict || impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  assert.deepEqual(findings, []);
}

/**
 * @param {"nginx" | "file"} host
 * @param {{folder: string, roots: Record<string, string>, browser?: Browser}} shared
 * @param {(site: Site) => void} defineTests
 */
function describeHost(host, shared, defineTests) {
  /** @type {BrowserContext[]} */
  const contexts = [];
  /** @type {Site} */
  const site = {
    host,
    get root() {
      return shared.roots[host];
    },
    get folder() {
      return shared.folder;
    },
    requests: [],
    problems: [],
    async open(url, options) {
      assert.ok(shared.browser);
      const viewport = { width: 1400, height: 900 };
      const context = await shared.browser.newContext({ viewport, ...options });
      contexts.push(context);
      await watch(context, site);
      const page = await context.newPage();
      await page.goto(site.root + url);
      return page;
    },
  };
  describe(host === "file" ? "from file://" : "behind nginx", () => {
    afterEach(async () => {
      const problems = [...site.problems];
      await Promise.all(contexts.splice(0).map((context) => context.close()));
      site.requests.length = site.problems.length = 0;
      assert.deepEqual(problems, []);
    });
    defineTests(site);
  });
}

/**
 * @param {string} name
 * @param {Record<string, string | Uint8Array>} files The vault.
 * @param {(site: Site) => void} defineTests
 * @param {("nginx" | "file")[]} [hosts] One is enough where the host plays no part.
 */
export function describeSite(name, files, defineTests, hosts = ["nginx", "file"]) {
  describe(name, () => {
    /** @type {Parameters<typeof describeHost>[1]} */
    const shared = { folder: "", roots: {} };
    let scratch = "";
    /** @type {import("node:child_process").ChildProcess | undefined} */
    let server;
    before(async () => {
      scratch = fs.mkdtempSync(path.join(os.tmpdir(), "vaultfs-browser-"));
      shared.folder = path.join(scratch, "the site");
      writeFiles(path.join(scratch, "vault"), files);
      execFileSync(program, ["export", "--no-cache", path.join(scratch, "vault"), shared.folder]);
      const nginx = await startNginx(scratch, shared.folder);
      server = nginx.server;
      shared.roots = { nginx: nginx.root, file: `${pathToFileURL(shared.folder).href}/` };
      shared.browser = await launchBrowser();
    });
    after(async () => {
      server?.kill();
      await shared.browser?.close();
      fs.rmSync(scratch, { recursive: true, force: true });
    });
    hosts.forEach((host) => describeHost(host, shared, defineTests));
  });
}
