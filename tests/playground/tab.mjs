// The playground in a tab of Chromium, opened from disk, and what a user can do there.

import assert from 'node:assert/strict';
import {resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {pathToFileURL} from 'node:url';
import {isDeepStrictEqual} from 'node:util';
import {deflateSync} from 'node:zlib';

import {PATIENCE} from '../page/runner.mjs';

export const ADDRESS = pathToFileURL(resolve(process.argv[2])).href;

// The first is the main file. A string is the text of main.fl.
export function programOf(files, options = []) {
  const all = Object.entries(typeof files === 'string' ? {'main.fl': files} : files);
  return {files: all.map(([name, text]) => ({name, text})), main: all[0][0], options};
}

// As docs/playground.md says that a link is made.
export function fragmentOf(contents) {
  return `#v1=${deflateSync(JSON.stringify(contents)).toString('base64url')}`;
}

// Waits until `get` gives what is wanted, which may be a pattern for its text.
export async function until(get, wanted = true) {
  const isRight = (got) =>
    wanted instanceof RegExp ? wanted.test(got) : isDeepStrictEqual(got, wanted);
  for (const end = Date.now() + PATIENCE; ; await sleep(20)) {
    const got = await get();
    if (isRight(got)) return got;
    if (Date.now() > end) assert.deepEqual(got, wanted);
  }
}

export class Tab {
  problems = [];
  // For the browser's own questions, in order: a text to type, true for OK, or false for Cancel.
  answers = [];

  constructor(browser) {
    this.browser = browser;
  }

  // `before` is run in the page, ahead of its own script.
  async visit(fragment = '', {window = {}, before} = {}) {
    this.context ??=
        await this.browser.newContext({viewport: {width: 1280, height: 720}, ...window});
    await this.page?.close();
    this.page = await this.context.newPage();
    this.page.setDefaultTimeout(PATIENCE);
    this.page.on('pageerror', (error) => this.problems.push(error.stack));
    this.page.on('console', (message) => this.problems.push(message.text()));
    this.page.on('request', (request) => {
      const url = request.url();
      if (!url.startsWith(ADDRESS) && !url.startsWith('blob:')) this.problems.push(url);
    });
    this.page.on('dialog', (dialog) => {
      const answer = this.answers.shift();
      if (answer === undefined) this.problems.push(`asked: ${dialog.message()}`);
      return answer ? dialog.accept(answer === true ? '' : answer) : dialog.dismiss();
    });
    if (before) await this.page.addInitScript(before);
    await this.page.goto(ADDRESS + fragment);
    await this.page.waitForSelector('#editor .cm-line');
  }

  open(files, options, settings) {
    return this.visit(fragmentOf(programOf(files, options)), settings);
  }

  // Another tab of the same browser.
  another() {
    return Object.assign(new Tab(this.browser), {context: this.context, problems: this.problems});
  }

  async reload() {
    await this.page.reload();
    await this.page.waitForSelector('#editor .cm-line');
  }

  async click(...selectors) {
    for (const selector of selectors) await this.page.click(selector);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  async replaceText(text) {
    await this.page.focus('#editor .cm-content');
    await this.press('Control+a', 'Backspace');
    await this.page.keyboard.insertText(text);
  }

  async enter(line) {
    await this.page.focus('#prompt .cm-content');
    await this.page.keyboard.insertText(line);
    await this.press('Enter');
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join('');
  }

  async source(pane = '#editor') {
    return (await this.texts(`${pane} .cm-line`)).join('\n');
  }

  shows(selector, wanted) {
    return until(() => this.text(selector), wanted);
  }

  prints(wanted) {
    return this.shows('#output', wanted);
  }

  reaches(phase) {
    return until(() => this.page.getAttribute('#console', 'data-phase'), phase);
  }

  // Once it has, the editor knows the file's language.
  colours() {
    return this.page.waitForSelector('#editor [class*=tok-]');
  }

  async stepperShows(selector, wanted) {
    return until(() => this.page.frameLocator('#stepper').locator(selector).textContent(), wanted);
  }

  // Moves the mouse to the first character of this text.
  async pointAt(pane, text) {
    const {x, y} = await this.page.evaluate(([pane, text]) => {
      const line = [...document.querySelectorAll(`${pane} .cm-line`)]
          .find(({textContent}) => textContent.includes(text));
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      let offset = line.textContent.indexOf(text);
      while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
      const range = new Range();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const box = range.getBoundingClientRect();
      return {x: box.x + box.width / 2, y: box.y + box.height / 2};
    }, [pane, text]);
    await this.page.mouse.move(x, y);
  }

  async saved(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    const parts = await (await download.createReadStream()).toArray();
    return [download.suggestedFilename(), Buffer.concat(parts).toString()];
  }

  close() {
    return this.context?.close();
  }
}
