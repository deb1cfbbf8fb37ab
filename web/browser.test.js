// Drives the self-check page and the HTML reports in headless Chromium, from file:// and with no network.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const project = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "nerode-"));
const nerode = (...args) => spawnSync(process.env.NERODE ?? project("target/debug/nerode"), args, { cwd: scratch, encoding: "utf8" }).stdout;
const verdictsOf = (spec, path) => JSON.parse(nerode("check", spec, path, "--format", "json")).students[0].problems.map((outcome) => outcome.verdict);
const shownVerdicts = (page) => page.locator("section").evaluateAll((cards) => cards.map((card) => card.dataset.verdict));

let browser;
before(async () => (browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" })));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** Opens a file, runs `steps`, and fails on any script error or request that is not for a file. */
async function visit(path, options, steps) {
  const context = await browser.newContext({ offline: true, ...options });
  const [page, faults] = [await context.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|blob):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  await steps(page);
  assert.deepEqual(faults, []);
  await context.close();
}

async function drop(target, path) {
  const transfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [path.split("/").pop(), [...readFileSync(path)]],
  );
  await target.dispatchEvent("drop", { dataTransfer: transfer });
}

const fitsItsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);

test("typing, dropping and reloading give the command line's verdicts", async () => {
  nerode("seal", project("assignments/hw1.yaml"), "--page", project("web/dist/nerode.html"), "--out", "hw1.html");
  await visit(join(scratch, "hw1.html"), { viewport: { width: 375, height: 700 } }, async (page) => {
    const card = (index) => page.locator("section").nth(index);
    await card(0).locator("textarea").pressSequentially("b*a(ab*a)*b*");
    await card(0).getByText("but it should accept it").waitFor();
    await drop(card(1), project("submissions/hw1/ana/q2.jff"));
    await card(1).locator(".feedback svg").waitFor();
    await drop(page.locator("h1"), project("submissions/hw1/ben/Ben_HW1_Q3.jff"));
    await card(3).locator("textarea").fill("(<img src=x>");
    await card(3).getByText("Could not be read").waitFor();
    const expected = ["incorrect", "correct", "correct", "invalid"];
    assert.deepEqual(await shownVerdicts(page), expected);
    assert.equal(await page.locator("img").count(), 0);

    await page.reload();
    await page.getByText("2 of 4 correct").waitFor();
    assert.deepEqual(await shownVerdicts(page), expected);
    assert.ok(await fitsItsWidth(page));

    await card(1).getByText("Step through a word").click();
    await card(1).getByLabel("A word").fill("aba");
    for (let step = 0; step < 3; step++) await card(1).getByText("Next").click();
    assert.equal(await card(1).locator(".step p").textContent(), "After aba, the machine is in q3. The word is accepted.");

    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download answers").click()]);
    mkdirSync(join(scratch, "work"));
    await download.saveAs(join(scratch, "work", download.suggestedFilename()));
    assert.deepEqual(verdictsOf(project("assignments/hw1.yaml"), "work"), expected);
  });
});

test("a dropped spec and a dropped file of answers work for every kind", async () => {
  nerode("seal", project("assignments/hw2.yaml"), "--out", "hw2.sealed.yaml");
  await visit(project("web/dist/nerode.html"), {}, async (page) => {
    await page.locator("section").first().waitFor();
    await drop(page.locator("h1"), join(scratch, "hw2.sealed.yaml"));
    await page.getByText("0 of 17 correct").waitFor();
    for (const student of ["ana", "ben"]) {
      const [answers, before] = [project(`submissions/hw2/${student}/answers.txt`), await page.locator("#summary").textContent()];
      await drop(page.locator("h1"), answers);
      await page.getByText(before, { exact: true }).waitFor({ state: "detached" });
      assert.deepEqual(await shownVerdicts(page), verdictsOf("hw2.sealed.yaml", answers));
    }
  });
});

test("without a spec it compares two languages", async () => {
  await visit(project("web/dist/nerode.html"), {}, async (page) => {
    await page.getByLabel("First").fill("a+b");
    await page.getByLabel("Second").fill("aa*b");
    await page.getByText("Only the first has a. Only the second has ab.").waitFor();
    await page.locator("#dialect").selectOption("unix");
    await page.getByText("The two have the same words.").waitFor();
  });
});

test("the reports fit a phone in light and dark, with no label over another", async () => {
  nerode("grade", project("assignments/hw1.yaml"), project("submissions/hw1"), "--out", "out");
  const pages = ["index.html", ...readdirSync(join(scratch, "out/students")).filter((name) => name.endsWith(".html")).map((name) => `students/${name}`)];
  for (const [index, name] of pages.entries()) {
    await visit(join(scratch, "out", name), { viewport: { width: 375, height: 700 }, colorScheme: index % 2 ? "dark" : "light" }, async (page) => {
      assert.ok(await fitsItsWidth(page), name);
      assert.ok((await page.locator("svg.machine").count()) > 0, name);
      const overlaps = await page.locator("svg.machine").evaluateAll((drawings) =>
        drawings.flatMap((drawing) => {
          const boxes = [...drawing.querySelectorAll("text")].map((text) => text.getBBox());
          const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
          return boxes.filter((a, at) => boxes.slice(0, at).some((b) => meet(a, b)));
        }),
      );
      assert.equal(overlaps.length, 0, name);
    });
  }
  await visit(join(scratch, "out/index.html"), {}, async (page) => {
    await page.getByRole("link", { name: "ben" }).last().click();
    assert.equal(await page.locator("#p2 .edge.on").count(), 4);
  });
});
