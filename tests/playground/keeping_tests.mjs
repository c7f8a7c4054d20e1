// Links, and work that is kept in the browser.

import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';

import {test} from '../page/runner.mjs';
import {ADDRESS, fragmentOf, programOf, until} from './tab.mjs';

const released = (name) =>
  readFileSync(new URL(`formats/${name}`, import.meta.url), 'utf8').trim();
const stored = (tab) => tab.page.evaluate(() => Object.values(localStorage).sort());
const keptTexts = async (tab) =>
  (await stored(tab)).map((json) => JSON.parse(json).files[0].text).sort();

async function share(tab) {
  await tab.click('#share');
  await tab.page.waitForSelector('#share-dialog[open]');
  const link = await tab.page.inputValue('#link');
  assert.match(await tab.text('#link-contents'), /^a\.fl, sheet\.txt and the options/);
  await tab.press('Escape');
  assert.ok(link.startsWith(`${ADDRESS}#v1=`));
  return link.slice(ADDRESS.length);
}

test('a link holds the files, the options and the step', async (tab) => {
  await tab.open({'a.fl': '(list (read-line) (/ 1 3))', 'sheet.txt': '$ 1\n1'}, ['--exact']);
  const plain = await share(tab);
  await tab.click('#step');
  await tab.reaches('reading');
  await tab.type('hi\n');
  await tab.page.frameLocator('#stepper').locator('button', {hasText: 'Last'}).click();
  const position = await tab.stepperShows('#position', /^Step (\d+) of \1$/);
  await tab.visit(await share(tab));
  await tab.stepperShows('#position', position);
  await tab.stepperShows('#output', '("hi" 1/3)\n');

  await tab.page.goto(ADDRESS + plain);
  await until(() => tab.page.isVisible('#stepper'), false);
  assert.deepEqual(await tab.texts('#tabs button'), ['a.fl', 'sheet.txt']);
  assert.ok(await tab.page.isVisible('#check'));
  await tab.reaches('none');
});

// Never change these files. A new version of a format gets new ones beside them.
test('a link and stored work of version 1 open', async (tab) => {
  await tab.visit(released('link_1.txt'));
  await tab.stepperShows('#position', /^Step 3 of/);
  await tab.click('#edit');
  await tab.prints('Zoë\n("Zoë" 1/3)\n');
  await tab.page.evaluate((json) => localStorage.setItem('funclang.program.1-2', json),
                          released('stored_1.json'));
  await tab.visit();
  await tab.click('#run');
  await tab.prints('("café" 1/3)\n');
});

test('work is kept across a reload and a crash', async (tab) => {
  await tab.visit();
  await tab.replaceText('"first"');
  await tab.reload();
  assert.equal(await tab.source(), '"first"');
  await tab.replaceText('"second"');
  const witness = tab.another();
  await witness.visit();
  await until(() => keptTexts(witness), ['"second"']);
  await witness.page.close();
  const crashed = tab.page.waitForEvent('crash');
  (await tab.context.newCDPSession(tab.page)).send('Page.crash').catch(() => undefined);
  await crashed;
  await tab.visit();
  assert.equal(await tab.source(), '"second"');
});

test('neither a link nor an example overwrites work', async (tab) => {
  await tab.visit();
  await tab.replaceText('"mine"');
  await tab.page.goto(ADDRESS + fragmentOf(programOf({'escape.fl': '"theirs"'})));
  await until(() => tab.source(), '"theirs"');
  assert.deepEqual(await keptTexts(tab), ['"mine"']);
  await tab.replaceText('"theirs, changed"');
  await tab.reload();
  assert.equal(await tab.source(), '"theirs, changed"');
  await tab.page.selectOption('#examples', 'FLANG');
  await tab.replaceText('3');
  assert.deepEqual(await keptTexts(tab), ['"mine"', '"theirs, changed"', '3']);

  await tab.click('#files', '.kept:has-text("mine")');
  assert.equal(await tab.source(), '"mine"');
  tab.answers.push(true);
  await tab.click('#files', '#programs li:has-text("theirs") :text("Delete")');
  assert.deepEqual(await keptTexts(tab), ['"mine"', '3']);
});

test('a link that has been worked on offers that work', async (tab) => {
  const link = fragmentOf(programOf('"starter"'));
  await tab.visit(link);
  await tab.replaceText('"answer"');
  await tab.reload();
  await tab.replaceText('"better answer"');
  await tab.visit(link);
  assert.equal(await tab.source(), '"starter"');
  await tab.click('#notices :text("Open my work")');
  await tab.reload();
  assert.equal(await tab.source(), '"better answer"');
});

test('a tab that only looks makes no copy, and one is told of a deletion', async (tab) => {
  await tab.visit();
  await tab.replaceText('"one"');
  const other = tab.another();
  await other.visit();
  await until(() => other.source(), '"one"');
  await tab.replaceText('"two"');
  await until(() => keptTexts(other), ['"two"']);
  other.answers.push(true);
  await other.click('#files', '#programs :text("Delete")');
  await tab.shows('#notices span', /^Another tab has deleted/);
  await tab.replaceText('"three"');
  await until(() => keptTexts(other), ['"three"']);
});

test('two tabs do not lose each other’s work', async (tab) => {
  await tab.visit();
  await tab.replaceText('"one"');
  const other = tab.another();
  await other.visit();
  await until(() => other.source(), '"one"');
  await other.replaceText('"two"');
  await tab.shows('#notices span', /^Another tab/);
  await until(() => keptTexts(other), ['"one"', '"two"']);
  await tab.replaceText('"one again"');
  await other.replaceText('"two again"');
  await tab.reload();
  await other.reload();
  assert.deepEqual([await tab.source(), await other.source()], ['"one again"', '"two again"']);
});

test('a damaged link gets a plain message, and leaves the work alone', async (tab) => {
  await tab.visit();
  await tab.replaceText('"mine"');
  const program = programOf('(+ 1 2) // and some more text');
  const good = fragmentOf(program);
  for (const fragment of [
    good.slice(0, -3), `${good.slice(0, 30)}${good[30] === 'A' ? 'B' : 'A'}${good.slice(31)}`,
    '#v1=', '#nonsense%', good.replace('v1', 'v0'), fragmentOf(null),
    fragmentOf({...program, main: 'other.fl'}), fragmentOf({...program, options: ['--emit=cps']}),
    fragmentOf({...program, files: [...program.files, ...program.files]}),
    fragmentOf({...program, step: -1}), fragmentOf(programOf(' '.repeat(9e6))),
  ]) {
    await tab.page.goto(ADDRESS + fragment);
    await tab.shows('#notices span', /^This link is damaged/);
    await tab.click('#notices button');
    assert.equal(await tab.source(), '"mine"');
  }
  await tab.visit(good.replace('v1', 'v2'));
  await tab.shows('#notices span', /later version/);
  assert.equal(await tab.source(), '"mine"');
  await tab.visit(`${good.slice(0, 20)}%0A${good.slice(20)}).`);
  assert.equal(await tab.source(), program.files[0].text);
});

test('stored work that cannot be read is left as it is', async (tab) => {
  await tab.visit();
  const odd = ['{"version":2}', '{"versi'];
  await tab.page.evaluate((all) => all.forEach(
      (json, index) => localStorage.setItem(`funclang.program.${index}`, json)), odd);
  await tab.reload();
  await tab.shows('#notices span', /left as it is/);
  await tab.replaceText('1');
  assert.equal((await stored(tab)).filter((json) => odd.includes(json)).length, 2);
});

for (const [how, before] of Object.entries({
  refused: () => Object.defineProperty(window, 'localStorage', {
    get() { throw new DOMException('no', 'SecurityError'); },
  }),
  full: () => {
    for (let size = 2 ** 22, key = 0; size > 0; size >>= 1) {
      try {
        for (;;) localStorage.setItem(key++, 'x'.repeat(size));
      } catch { /* A smaller piece may still fit. */ }
    }
  },
})) {
  test(`storage that is ${how} gets a plain message`, async (tab) => {
    await tab.visit('', {before});
    await tab.replaceText('(+ 1 2)');
    await tab.shows('#notices span', /^This browser is refusing to keep your work[^]*Files\.$/);
    await tab.click('#run');
    await tab.prints('3\n');
    tab.answers.push(false);
    await tab.page.selectOption('#examples', 'FLANG');
    assert.equal(await tab.source(), '(+ 1 2)');
  });
}

test('a program’s text stays text', async (tab) => {
  const markup = '<img src=x onerror=alert(1)></script><b>&amp;';
  await tab.open({[`${markup.replace('/', '')}.fl`]: `(display "${markup}") (error "${markup}")`});
  await tab.page.focus('#editor .cm-content');
  await tab.type(' ');
  await tab.click('#cps-tab', '#run');
  await tab.shows('#output .output', markup);
  await tab.shows('#editor .failure', markup);
  await tab.shows('#cps-text .cm-content', /<img src=x/);
  await tab.click('#files');
  await tab.shows('.kept code', /<img src=x/);
  await tab.press('Escape', 'F8');
  await tab.stepperShows('#source', /<\/script><b>&amp;/);
  for (const frame of tab.page.frames()) assert.equal(await frame.locator('[src=x]').count(), 0);
});
