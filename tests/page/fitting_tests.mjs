// The drawings of the tutorial's programs must fit a laptop, and a phone's width.

import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';

import {test} from './browser.mjs';

const MOST_STEPS = 150;

// Each example, after the definitions of the ones before it.
function tutorialPrograms() {
  const text = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
  const examples = [...text.matchAll(/^```scheme\n([^]*?)^```/gm)].map(([, code]) => code);
  assert.ok(examples.length >= 5);
  return examples;
}

// Goes through the first steps and a sample of the rest, and gives those at which anything scrolls
// that should not.
function stepsThatOverflow(page, byHeight) {
  return page.page.evaluate(([most, checksHeight]) => {
    const slider = document.getElementById('slider');
    const steps = [];
    const last = Number(slider.max);
    for (let step = 1; step <= last; step += step < most ? 1 : Math.ceil(last / most)) {
      slider.value = step;
      slider.dispatchEvent(new Event('input'));
      const isTooWide = (panel) => panel.scrollWidth > panel.clientWidth;
      const isTooTall = (panel) => checksHeight && panel.scrollHeight > panel.clientHeight;
      const all = (selector) => [...document.querySelectorAll(selector)];
      if (all('html, section > :last-child').some(isTooWide) ||
          all('html, .drawing').some(isTooTall)) {
        steps.push(step);
      }
    }
    return steps;
  }, [MOST_STEPS, byHeight]);
}

for (const [name, width, height] of [['a laptop', 1366, 680], ['a phone', 360, 700]]) {
  test(`the tutorial fits ${name}`, async (page) => {
    for (const program of tutorialPrograms()) {
      await page.open(program, {window: {viewport: {width, height}}});
      assert.deepEqual(await stepsThatOverflow(page, width > height), [], program);
    }
  });
}
