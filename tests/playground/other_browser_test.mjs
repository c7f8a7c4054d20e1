// Running, stopping and stepping, outside Chromium.
// Usage: node other_browser_test.mjs PAGE firefox|webkit

import {runEach, test} from '../page/runner.mjs';
import {DRIVERS} from './drivers.mjs';
import {ADDRESS, fragmentOf, programOf, until} from './tab.mjs';

const browser = await DRIVERS[process.argv[3]]();
const STEPPER = 'document.getElementById("stepper")?.contentDocument';

const shows = (selector, wanted, within = 'document') => until(
    () => browser.evaluate(`${within}?.querySelector('${selector}')?.textContent ?? ''`), wanted);

async function open(files) {
  await browser.goTo('about:blank');
  await browser.goTo(ADDRESS + fragmentOf(programOf(files)));
  await shows('#editor [class*=tok-]', /./);
}

test('it runs, reads, and has a REPL', async () => {
  await open(`(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))
              (sum 1000000) (list (read-line)) (car 5)`);
  await browser.click('#run');
  await shows('#status', 'Waiting for input');
  await browser.type('hi\n');
  await shows('#output', /^500000500000\nhi\n\("hi"\)\nmain\.fl:2:48: error: car/);
  await shows('#editor .wrong', '(car 5)');
  await browser.type('(sum 4)\n');
  await shows('#output', /\n10\n$/);
});

test('it stops, and goes on', async () => {
  await open('(define go #t) (define (spin) (if go (spin) 1)) (+ 41 (spin))');
  await browser.click('#run');
  await shows('#status', /^Running: .* in spin$/);
  await browser.click('#stop');
  await shows('#output', /^Paused at main\.fl:1:/);
  await browser.click('#prompt .cm-content');
  await browser.type('(set! go #f) 7\n');
  await shows('#output', /\n7\n$/);
  await browser.click('#continue');
  await shows('#output', /\n42\n$/);
});

test('it steps', async () => {
  await open('(+ 1 (call/cc (lambda (k) (* 2 (k 3)))))');
  await browser.click('#step');
  await shows('#position', /^Step 1 of/, STEPPER);
  await until(() => browser.evaluate('document.activeElement.id'), 'stepper');
  await browser.type('r');
  await shows('#sentence', /is resumed/, STEPPER);
});

test('it outlasts a full heap', async () => {
  await open('(define (f n) (+ 1 (f n))) (f 0)');
  await browser.click('#run');
  await shows('#editor .failure', /^Out of memory/);
});

test('it checks, shows CPS, and keeps work', async () => {
  await open({'a.fl': '(define (f) 1)', 'sheet.txt': '$ (f)\n1'});
  await browser.click('#check');
  await shows('#output', 'a.fl: 1 of 1 passed\n');
  await browser.click('#cps-tab');
  await shows('#cps-text .cm-content', /\(k 1\)/);
  await browser.click('#editor .cm-content');
  await browser.type(' 23');
  await shows('#cps-text .cm-content', /23/);
  await browser.goTo('about:blank');
  await browser.goTo(ADDRESS);
  await shows('#editor .cm-content', '(define (f) 1) 23');
});

const {problems} = browser;
await runEach(browser, () => ({problems, close: () => problems.length = 0}));
