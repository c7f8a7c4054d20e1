// How soon the playground gives a result, and how soon Stop pauses it, in Chromium.
// Usage: node playground.mjs PAGE

import {execFileSync} from 'node:child_process';
import {statSync} from 'node:fs';
import {setTimeout as sleep} from 'node:timers/promises';
import {pathToFileURL} from 'node:url';
import {deflateSync} from 'node:zlib';

import {chromium} from 'playwright-core';

const ROUNDS = 5;
const ENDLESS = {
  'a loop': '(define (f n) (f (+ n 1))) (f 0)',
  'a runaway recursion': '(define (f n) (+ 1 (f n))) (f 0)',
  'a flood of output': '(define (f n) (display n) (newline) (f (+ n 1))) (f 0)',
  'a list that grows': '(define (f l) (f (cons 1 l))) (f (list))',
  'a list that doubles': '(define (f l) (f (append l l))) (f (list 1))',
};

const executablePath = execFileSync('which', ['chromium'], {encoding: 'utf8'}).trim();
const browser = await chromium.launch({executablePath});

// Runs in the page. It presses Run as soon as that is there, and gives the page's own clock.
function drive([wanted, stopAfter]) {
  const byId = (id) => document.getElementById(id);
  const when = (holds) => new Promise((resolve) => new MutationObserver((_, observer) => {
    if (holds()) resolve(observer.disconnect());
  }).observe(document, {subtree: true, childList: true, attributes: true, characterData: true}));
  window.measured = (async () => {
    await when(() => byId('page')?.hidden === false);
    byId('run').click();
    let start = 0;
    if (stopAfter) {
      // From when Stop is due, so that a page that is too busy to notice is charged for it.
      start = performance.now() + stopAfter;
      setTimeout(() => byId('stop').click(), stopAfter);
    }
    await when(() => byId('output').lastChild?.textContent.includes(wanted));
    return (performance.now() - start) / 1000;
  })();
}

// Each is in a new tab with nothing cached, in a browser that is already open.
async function measure(text, wanted, stopAfter = () => 0) {
  const program = {files: [{name: 'main.fl', text}], main: 'main.fl', options: []};
  const fragment = text && `#v1=${deflateSync(JSON.stringify(program)).toString('base64url')}`;
  const times = [];
  while (times.length < ROUNDS) {
    const page = await browser.newPage({viewport: {width: 1366, height: 680}});
    await page.addInitScript(drive, [wanted, stopAfter(times.length)]);
    await sleep(1000);
    await page.goto(pathToFileURL(process.argv[2]).href + fragment);
    times.push(await page.evaluate('measured'));
    await page.close();
  }
  return times.sort((a, b) => a - b);
}

function row(name, figures, most) {
  const median = figures[figures.length >> 1];
  const verdict = median <= most ? 'yes' : '**no**';
  console.log(`| ${name} | ${median.toFixed(2)} | ${figures.at(-1).toFixed(2)} | ` +
              (most ? `${most} | ${verdict} |` : '| |'));
}

console.log('| | Median | Worst | At most | Met |\n| --- | ---: | ---: | ---: | ---: |');
row('The file, in MB', [statSync(process.argv[2]).size / 1e6], 4);
row('Seconds from opening to the first result', await measure('', '0'), 1);
row('The same for `(sum 30000000)`', await measure(
    '(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 30000000)', '450000015000000'));
for (const [name, text] of Object.entries(ENDLESS)) {
  row(`Seconds to pause ${name}`,
      await measure(text, 'Paused at', (round) => 800 + 200 * round), 0.2);
}
await browser.close();
