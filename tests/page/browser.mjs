// What the tests of the page share: running the command, and opening what it writes in Chromium.

import assert from 'node:assert/strict';
import {spawnSync} from 'node:child_process';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {pathToFileURL} from 'node:url';

import {launchChromium, PATIENCE, runEach} from './runner.mjs';

export {test} from './runner.mjs';

const binary = resolve(process.argv[2]);

class Explorer {
  problems = [];

  constructor(browser, folder) {
    this.browser = browser;
    this.folder = folder;
    this.path = join(folder, 'run.html');
  }

  run(text, {file = 'main.fl', flags = []} = {}) {
    writeFileSync(join(this.folder, file), text);
    return spawnSync(binary, [...flags, file], {cwd: this.folder, encoding: 'utf8'});
  }

  // Gives the run, which must be just as it is with no page.
  async open(text, {file, flags = [], hash = '', window = {}} = {}) {
    const plain = this.run(text, {file, flags});
    const run = this.run(text, {file, flags: ['--explore=run.html', ...flags]});
    assert.deepEqual([run.status, run.stdout], [plain.status, plain.stdout]);
    await this.page?.close();
    this.page = await this.browser.newPage({viewport: {width: 1280, height: 720}, ...window});
    const address = pathToFileURL(this.path).href;
    this.page.on('pageerror', (error) => this.problems.push(error.message));
    this.page.on('console', (message) => this.problems.push(message.text()));
    this.page.on('request', (request) => {
      if (!request.url().startsWith(address)) this.problems.push(`request: ${request.url()}`);
    });
    this.page.setDefaultTimeout(PATIENCE);
    await this.page.goto(address + hash);
    await this.page.waitForSelector('#frames svg');
    return run;
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  text(selector) {
    return this.page.locator(selector).textContent();
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  // The first line of each box of the drawing that has these classes.
  boxes(classes) {
    return this.texts(`#frames .box${classes} text:first-of-type`);
  }

  // Each object that is drawn, as its names, its caption and its cells: "a b: box [1]".
  things() {
    return this.page.locator('#data .thing').evaluateAll((things) => things.map((thing) => {
      const all = (selector) => [...thing.querySelectorAll(selector)];
      const cells = all('.cell').map((cell) => {
        const [name, held] = [...cell.querySelectorAll('text')].map((text) => text.textContent);
        return `${name && `${name}=`}${held ?? '•'}${cell.matches('.changed') ? '!' : ''}`;
      });
      const names = all('.tag').map((tag) => tag.textContent).join(' ');
      return [names && `${names}:`, all('.caption')[0].textContent, `[${cells.join('|')}]`]
          .filter((part) => part !== '').join(' ');
    }));
  }

  async variables() {
    return Object.fromEntries(await this.page.locator('#variables .variable').evaluateAll(
        (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))));
  }

  async stepUntil(sentence) {
    while (!(await this.text('#sentence')).includes(sentence)) {
      const before = await this.text('#position');
      await this.press('ArrowRight');
      assert.notEqual(await this.text('#position'), before, `No step says: ${sentence}`);
    }
  }

  async close() {
    await this.page?.close();
    rmSync(this.folder, {recursive: true});
  }
}

export async function runTests() {
  const browser = await launchChromium();
  const newFolder = () => mkdtempSync(join(tmpdir(), 'funclang-page-'));
  await runEach(browser, () => new Explorer(browser, newFolder()));
}
