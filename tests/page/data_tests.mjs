// The page's drawing of data.

import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';

import {test} from './browser.mjs';

const SCHEME = {file: 'main.scm'};
const IMPORTS = '(import (scheme base))\n';

test('two names for one object differ from two equal objects', async (page) => {
  await page.open(`${IMPORTS}
    (define-record-type account (make-account balance) account? (balance balance set-balance!))
    (define a (make-account 10)) (define b a) (define c (make-account 10))
    (define m (cdr (list 0 1 2))) (define l (cons 0 m))
    (set-balance! b 15)
    (set-car! m 99)`, SCHEME);
  await page.stepUntil('set-balance! is called');
  const list = ['l: [0|•]', 'm: [1|•]', '[2|()]'];
  assert.deepEqual(await page.things(),
                   ['a b: account [balance=15!]', 'c: account [balance=10]', ...list]);
  assert.deepEqual(Object.keys(await page.variables()), ['a', 'b', 'c', 'm', 'l']);
  await page.press('ArrowRight');
  assert.equal((await page.things())[3], 'm: [99!|•]');
  await page.press('ArrowLeft', 'ArrowLeft');
  assert.deepEqual(await page.things(),
                   ['a b: account [balance=10]', 'c: account [balance=10]', ...list]);
});

test('a cycle, and what a vector shares', async (page) => {
  await page.open(`${IMPORTS} (define ring (list 'a 'b)) (set-cdr! (cdr ring) ring)
    (define v (let ((one (list 1))) (vector one one (list 1))))`, {...SCHEME, hash: '#step=99'});
  assert.deepEqual(await page.things(),
                   ['ring: [a|•]', '[b|•]', 'v: vector [•|•|•]', '[1|()]', '[1|()]']);
  assert.equal(await page.page.locator('#data svg > .arrow').count(), 5);
});

test('closures show what they have captured, and a variable that they share', async (page) => {
  await page.open(`(define (adder n) (lambda (x) (+ x n))) (define add2 (adder 2))
    (define both (let ((n 0)) (cons (lambda () (set! n 1)) (lambda () n))))
    ((car both))`);
  await page.stepUntil('n is now 1');
  assert.deepEqual(await page.things(), [
    'add2: (lambda (x) (+ x n)) [n=2]', 'both: [•|•]', '(lambda () (set! n 1)) [n=•]',
    '(lambda () n) [n=•]', 'one variable [1!]',
  ]);
});

test('a change is seen whatever makes it', async (page) => {
  await page.open(`${IMPORTS} (define fill vector-fill!)
    (define v (vector 1 (make-string 1 #\\a))) (define w (vector 0))
    (string-fill! (vector-ref v 1) #\\b)
    (for-each fill (list w) '(7))`, SCHEME);
  await page.stepUntil('for-each is called');
  assert.deepEqual(await page.things(), ['v: vector [1|"b"]', 'w: vector [7!]']);
});

test('a box, and a reference of the textbook', async (page) => {
  await page.open('(require "std/ref") (define r (ref (box 1))) (define s r) (set! s 2)');
  await page.stepUntil('s is defined');
  assert.deepEqual(await page.things(), ['r s: loc:0 [•]', 'box [1]']);
  await page.press('End');
  assert.deepEqual(await page.things(), ['r s: loc:0 [2]']);
});

test('long data folds', async (page) => {
  await page.open('(define l (range 0 1000000)) (define v (make-vector 1000 0))',
                  {hash: '#step=9'});
  const things = await page.things();
  assert.ok(things.length < 12);
  assert.match(things.at(-2), /^\[\d+\|…\]$/);
  assert.match(things.at(-1), /^v: vector \[(0\|)+… 99\d more\]$/);
});

test('the last step is right though the recording stopped', async (page) => {
  await page.open(`(define b (box 0))
    (let loop ((i 0)) (when (< i 1000) (set-box! b i) (loop (+ i 1))))`,
                  {flags: ['--max-steps=30'], hash: '#step=31'});
  assert.deepEqual(await page.things(), ['b: box [999]']);
});

test('the drawing of data is saved as SVG', async (page) => {
  await page.open('(define l (list 42))', {hash: '#step=2'});
  const [download] = await Promise.all([page.page.waitForEvent('download'), page.press('Shift+S')]);
  assert.match(readFileSync(await download.path(), 'utf8'), /^<svg[^]*>42</);
});
