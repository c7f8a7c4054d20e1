// How large a page of --explore is with a full recording, and how long Chromium takes to show a
// step near its end. Usage: node page.mjs BINARY

import {execFileSync} from 'node:child_process';
import {mkdtempSync, rmSync, statSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';

import {chromium} from 'playwright-core';

const ROUNDS = 5;
const MOST_MEGABYTES = 10;
const MOST_SECONDS = 2;

const PROGRAMS = {
  'a million calls deep': '(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 1000000)',
  'six long variables': `(define (noise) (map (lambda (i) (random 1000000)) (range 0 12)))
    (define (go n a b c d e f) (if (= n 0) 0 (go (- n 1) (cons (random 1000000000) a) a b c d e)))
    (go 100000 (noise) (noise) (noise) (noise) (noise) (noise))`,
  'a new list at each turn': `(define (from r) (range r (+ r 40)))
    (define (go n l) (if (= n 0) 0 (go (- n 1) (from (random 100000000))))) (go 100000 '())`,
  'a change at each turn': `(define v (make-vector 10 0))
    (define (walk l)
      (if (null? l) 0 (begin (vector-set! v (random 10) l) (+ (walk (cdr l)) (car l)))))
    (walk (range 0 100000))`,
  'three threads': `(require "std/thread")
    (define (work) (let loop ((i 0)) (when (< i 100000) (yield) (loop (+ i 1)))))
    (run-threads (lambda () (spawn work) (spawn work) (work)))`,
};

const folder = mkdtempSync(join(tmpdir(), 'funclang-page-'));
const path = join(folder, 'run.html');
const executablePath = execFileSync('which', ['chromium'], {encoding: 'utf8'}).trim();
const browser = await chromium.launch({executablePath});
console.log('| Program | Steps | MB | Seconds | Met |\n| --- | ---: | ---: | ---: | ---: |');
for (const [name, program] of Object.entries(PROGRAMS)) {
  execFileSync(process.argv[2], [`--explore=${path}`, '-e', program]);
  const times = [];
  let steps;
  while (times.length < ROUNDS) {
    const page = await browser.newPage({viewport: {width: 1366, height: 680}});
    const start = performance.now();
    await page.goto(`${pathToFileURL(path).href}#step=70000`);
    await page.waitForSelector('#frames svg');
    times.push((performance.now() - start) / 1000);
    steps = Number(await page.locator('#slider').getAttribute('max')) - 1;
    await page.close();
  }
  const seconds = times.sort((a, b) => a - b)[ROUNDS >> 1];
  const megabytes = statSync(path).size / 1e6;
  const met = megabytes < MOST_MEGABYTES && seconds <= MOST_SECONDS ? 'yes' : '**no**';
  console.log(`| ${name} | ${steps.toLocaleString('en')} | ${megabytes.toFixed(1)} | ` +
              `${seconds.toFixed(2)} | ${met} |`);
}
await browser.close();
rmSync(folder, {recursive: true});
