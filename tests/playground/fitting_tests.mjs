// The page as a whole: what a newcomer sees, on any screen, and in a browser that lacks something.

import assert from 'node:assert/strict';
import {readFileSync, statSync} from 'node:fs';

import {test} from '../page/runner.mjs';
import {ADDRESS, until} from './tab.mjs';

test('it is one file under 4 MB, with the terms of what is in it', () => {
  assert.ok(statSync(new URL(ADDRESS)).size < 4e6);
  const page = readFileSync(new URL(ADDRESS), 'utf8');
  for (const name of ['@codemirror/view', '@lezer/common', 'fflate', 'licenses/gmp']) {
    assert.ok(page.includes(`==== ${name}`), name);
  }
});

test('a newcomer sees an example, Run and Step', async (tab) => {
  await tab.visit();
  assert.match(await tab.source(), /\(call\/cc/);
  assert.deepEqual((await tab.texts('#actions button:visible')).map((text) => text.split(/\s/)[0]),
                   ['Run', 'Step']);
  assert.deepEqual(await tab.texts('#notices p, #unsupported'), []);
});

for (const [screen, width, height] of [['a phone', 360, 640], ['a projector', 1024, 768]]) {
  test(`it fits ${screen}`, async (tab) => {
    const spilling = () => tab.page.evaluate(() => [
      ...document.querySelectorAll('header button, header select, main > *, #entry, dialog'),
    ].filter((part) => {
      const {left, right, bottom} = part.getBoundingClientRect();
      return left < 0 || right > innerWidth || bottom > innerHeight;
    }).map(({id}) => id));
    await tab.open({'a-rather-long-name.fl': '(define (f) (f)) (f)', 'sheet.txt': '$ 1\n1'}, [],
                   {window: {viewport: {width, height}}});
    for (const control of ['#run', '#cps-tab', '#tutorial', '#options', '#help-in-options',
                           '#files', '#new-program']) {
      await tab.click(control);
      assert.deepEqual(await spilling(), [], control);
    }
    assert.ok(await tab.page.isVisible('#editor'));
  });
}

test('it is light or dark as the system is, and so is its stepper', async (tab) => {
  const themes = () => Promise.all(tab.page.frames().map(
      (frame) => frame.evaluate(() => document.documentElement.dataset.theme)));
  await tab.visit('', {window: {colorScheme: 'dark'}});
  await tab.click('#step');
  await tab.stepperShows('#position', /Step/);
  await until(themes, ['dark', 'dark']);
  await tab.click('#options', '#theme');
  await until(themes, ['light', 'light']);
  await tab.press('Escape');
  await tab.page.frameLocator('#stepper').locator('#theme').click();
  await until(themes, ['dark', 'dark']);
  await tab.press('t');
  await tab.reload();
  await until(themes, ['light']);
});

test('Tab reaches every control, and no editor traps it', async (tab) => {
  await tab.visit();
  const reached = [];
  while (reached.at(-1) !== 'prompt' && reached.length < 30) {
    await tab.press('Tab');
    reached.push(await tab.page.evaluate(() => document.activeElement.closest('[id]').id));
  }
  assert.deepEqual(reached, ['run', 'step', 'examples', 'tutorial', 'files', 'share', 'options',
                             'tabs', 'cps-tab', 'editor', 'transcript', 'prompt']);
});

test('Stop and Continue hand the keyboard’s focus to each other', async (tab) => {
  await tab.open('(define (f) (f)) (f)');
  await tab.click('#run');
  await tab.page.focus('#stop');
  for (const [phase, focused] of [['held', 'continue'], ['running', 'stop']]) {
    await tab.press('Enter');
    await tab.reaches(phase);
    assert.equal(await tab.page.evaluate(() => document.activeElement.id), focused);
  }
});

for (const [lack, before] of Object.entries({
  'lacks WebAssembly': () => delete window.WebAssembly,
  'lacks Worker': () => delete window.Worker,
  'lacks DecompressionStream': () => delete window.DecompressionStream,
  'lacks tail calls': () => WebAssembly.compile = () => Promise.reject(new Error('opcode 0x12')),
})) {
  test(`a browser that ${lack} is told so`, async (tab) => {
    await tab.visit('', {before});
    await tab.shows('#notices span', new RegExp(`^This browser cannot run .*${lack}.*Safari`));
    await tab.click('#run');
    await tab.prints(new RegExp(lack));
  });
}

test('a browser with no JavaScript is told so', async (tab) => {
  tab.context = await tab.browser.newContext({javaScriptEnabled: false});
  const page = await tab.context.newPage();
  await page.goto(ADDRESS);
  assert.match(await page.innerText('body'), /^If this message stays.*JavaScript.*later\.$/s);
});
