// The examples and the tutorial.

import assert from 'node:assert/strict';
import {readdirSync, readFileSync} from 'node:fs';

import {test} from '../page/runner.mjs';
import {until} from './tab.mjs';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const directives = (kind, text) =>
  [...text.matchAll(new RegExp(`(?://|;|%) ${kind}: (.*)`, 'g'))].map(([, line]) => `${line}\n`);
const EXAMPLES = Object.values(JSON.parse(read('examples/menu.json'))).flatMap(Object.entries);

test('the menu has each operator, library and language', () => {
  const names = EXAMPLES.map(([, [name]]) => name).join(' ');
  const text = EXAMPLES.map(([, [name]]) => read(`examples/${name}`)).join('\n');
  for (const operator of ['call/cc', 'let/cc', 'let/ec', 'shift', 'control', 'shift0', 'control0',
                          'abort-to-prompt', 'dynamic-wind', 'parameterize', 'guard',
                          'with-continuation-mark']) {
    assert.match(text, new RegExp(`\\(${operator}\\s`));
  }
  for (const file of readdirSync(new URL('../../stdlib/std', import.meta.url))) {
    assert.ok(text.includes(`(require "std/${file.replace('.fl', '')}")`), file);
  }
  for (const language of ['fl', 'scm', 'flang', 'afun', 'v4', 'v5', 'v6']) {
    assert.ok(`${names} `.includes(`.${language} `), language);
  }
});

test('every example of the menu prints what it says', async (tab) => {
  await tab.visit();
  for (const [title, [name]] of EXAMPLES) {
    const text = read(`examples/${name}`);
    await tab.page.selectOption('#examples', title);
    await tab.click('#run');
    for (const line of directives('input', text)) {
      await tab.reaches('reading');
      await tab.type(line);
    }
    await tab.shows('#status', /^Finished/);
    await until(async () => (await tab.text('#output .output')).trimEnd(),
                directives('expect', text).join('').trimEnd());
  }
  assert.deepEqual(await tab.page.evaluate(() => Object.keys(localStorage)), []);
});

test('the tutorial runs in the page, whatever program is open', async (tab) => {
  const markdown = read('docs/tutorial.md');
  await tab.open({'a.v4': '1'}, ['--exact']);
  await tab.click('#run', '#tutorial');
  await tab.prints('1\n');
  assert.deepEqual(await tab.texts('#manual h2'), markdown.match(/(?<=^## ).*/gm));
  for (const button of await tab.page.getByRole('button', {name: 'Try it'}).all()) {
    await button.click();
    await tab.reaches('ready');
  }
  const examples = markdown.match(/^```scheme[^]*?^```/gm).join('');
  await tab.shows('#output .output', `1\n${directives('expect', examples).join('')}`);
  assert.deepEqual(await tab.texts('#output .error'), []);
  await tab.shows('#output .note', /^The tutorial has begun a new REPL[^\n]*\n$/);
});

test('the tutorial’s buttons keep what was typed', async (tab) => {
  await tab.visit();
  await tab.enter('(define mine 5)');
  await tab.reaches('ready');
  await tab.click('#tutorial', '.try button');
  await tab.enter('(square mine)');
  await tab.prints(/\n25\n$/);
});

test('the tutorial’s commands run, each after the example before it', async (tab) => {
  await tab.visit();
  await tab.click('#tutorial', '.command:text(":help map")');
  await tab.prints(/\(map f list/);
  await tab.click('.command:text(":explore (product")');
  await tab.stepperShows('#position', /^Step 1 of/);
  await until(() => tab.page.evaluate(() => document.activeElement.id), 'stepper');
  await tab.press('r');
  await tab.stepperShows('#sentence', /^return.* is resumed/);
  await tab.click('.command:text(":step (product")');
  await tab.stepperShows('#source', /\(list 2 3 4\)/);

  await tab.page.getByRole('button', {name: 'Open in the editor'}).last().click();
  await tab.click('#run');
  await tab.prints('(11 12 21 22)\n((3 4 5) (5 12 13) (6 8 10))\n');
  await tab.click('#manual a:text("Control")');
  await tab.shows('#manual h1', 'Control');
  await tab.click('#back');
  await tab.shows('#manual h1', 'Tutorial');
  assert.equal(await tab.page.evaluate(() => location.hash), '');
});
