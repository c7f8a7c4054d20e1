// Drives the page of --explore in a browser. Usage: node page_test.mjs BINARY

import assert from 'node:assert/strict';
import {readFileSync, statSync} from 'node:fs';

import {runTests, test} from './browser.mjs';

const FACTORIAL = `(define (fact n)
  (if (= n 0) 1 (* n (fact (- n 1)))))
(fact 3)`;

const RESUMED_TWICE = `(define (either a b)
  (shift k (append (k a) (k b))))
(cons 'sums (reset (list (+ 10 (either 1 2)))))`;

const SUM = '(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))';

// Each calls (look), which prints the machine's own view of its continuation.
const LOOKERS = [
  '(define (f n) (if (= n 0) (look) (+ n (f (- n 1))))) (* 2 (f 3))',
  '(define (f) (* 2 (look))) (+ 1 (reset (- (f))))',
  '(define (f x) (+ x (look))) (list (map f \'(1)))',
  '(define (f) (dynamic-wind (lambda () 0) (lambda () (- (look))) (lambda () 0))) (list (f))',
  '(define (f) (guard (e (#t 0)) (+ 1 (look)))) (list 1 (f))',
  '(define p (make-parameter 1)) (define (f) (parameterize ((p 2)) (- (look)))) (list (f))',
  `(require "std/effect") (define (f) (+ (perform 'ask) (look)))
   (list (handle (f) ((ask k) (* 2 (k 1)))))`,
  '(define (f) (+ (shift k (* 2 (k 1))) (look))) (list (reset (f)))',
];

test('the continuation is as the machine shows it', async (page) => {
  for (const program of LOOKERS) {
    const run = await page.open(
        `(define (look) (let/cc here (display (continuation->string here)) 0))\n${program}`);
    assert.equal(run.status, 0, run.stderr);
    await page.stepUntil('is captured as here');
    const lines = await page.texts('#continuation .waiting');
    assert.ok(lines.length > 1, program);
    assert.ok(run.stdout.startsWith(lines.join('\n')), `${run.stdout}\n${lines.join('\n')}`);
  }
});

test('a step has its source, sentence, variables and frames', async (page) => {
  await page.open(FACTORIAL);
  await page.stepUntil('The body of fact runs, with n = 1.');
  assert.deepEqual(await page.texts('#source mark'), ['(if (= n 0) 1 (* n (fact (- n 1))))']);
  assert.deepEqual(await page.variables(), {n: '1'});
  assert.deepEqual(await page.boxes('.call'), ['(* n [])', '(* n [])']);
  assert.equal(await page.text('#depth'), '2 frames');
});

test('over, out, back and the ends', async (page) => {
  await page.open(FACTORIAL);
  await page.stepUntil('fact is called with 2');
  await page.press('o');
  assert.equal(await page.text('#sentence'), '(fact (- n 1)) gives 2.');
  await page.press('Home');
  await page.stepUntil('with n = 1.');
  await page.press('u');
  assert.equal(await page.text('#sentence'), '(fact (- n 1)) gives 1.');
  await page.press('End', 'ArrowLeft');
  assert.equal(await page.text('#sentence'), 'The value of this form is 6.');
});

test('the address and the slider hold the step', async (page) => {
  await page.open(FACTORIAL, {hash: '#step=7'});
  assert.match(await page.text('#position'), /^Step 7 of/);
  await page.page.getByRole('button', {name: 'Forward'}).click();
  await page.page.waitForURL(/#step=8$/);
  await page.page.locator('#slider').fill('3');
  await page.page.waitForURL(/#step=3$/);
  await page.open(FACTORIAL, {hash: '#step=9999'});
  assert.equal(await page.text('#sentence'), 'The program has finished.');
});

test('a capture, an abort and two resumes', async (page) => {
  await page.open(RESUMED_TWICE);
  await page.press('c');
  const capture = await page.text('#position');
  assert.deepEqual(await page.boxes('.call.captured'), ['(list (+ 10 []))']);
  assert.deepEqual(await page.boxes('.name'), ['k₁']);
  await page.press('ArrowRight');
  assert.equal(await page.text('#event'), 'Abort');
  assert.deepEqual(await page.boxes('.call.dropped'), ['(list (+ 10 []))']);
  for (const value of [1, 2]) {
    await page.press('r');
    assert.match(await page.text('#sentence'), new RegExp(`${value} fills the hole`));
    assert.deepEqual(await page.boxes('.call.resumed'), ['(list (+ 10 []))']);
  }
  await page.press('k');
  assert.equal(await page.text('#position'), capture);
});

test('continuations share the frames that they have in common', async (page) => {
  await page.open(`(define a #f) (define b #f)
    (define (f) (+ (let/cc k (set! a k) 1) (let/cc k (set! b k) 2)))
    (* 10 (f))`);
  await page.press('c', 'c');
  assert.deepEqual((await page.boxes('.name')).sort(), ['k₁', 'k₂']);
  assert.equal((await page.boxes('.call')).filter((box) => box === '(* 10 [])').length, 1);
});

test('going back shows values and output as they were', async (page) => {
  await page.open(`(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) (display n))))
    (define tick (counter)) (define v (vector 0))
    (tick) (vector-set! v 0 'new) (tick)`);
  await page.press('End');
  assert.match((await page.variables()).tick, /has captured n = 2$/);
  assert.equal((await page.variables()).v, '#(new)');
  assert.equal(await page.text('#output'), '12');
  await page.press('Home');
  await page.stepUntil('display is called with 1');
  assert.match((await page.variables()).tick, /has captured n = 1$/);
  assert.equal((await page.variables()).v, '#(0)');
  assert.equal(await page.text('#output'), '1');
});

test('a library call is one step, and the function that it calls is entered', async (page) => {
  await page.open('(length (reverse (map (lambda (x) (- x)) \'(7))))');
  await page.stepUntil('with x = 7');
  assert.equal((await page.boxes('.library')).length, 1);
  await page.stepUntil('reverse is called');
  assert.equal(await page.text('#sentence'), 'reverse is called with (-7), and gives (-7).');
});

test('an error under a guard, and one that ends the run', async (page) => {
  const run = await page.open('(guard (e (#t 0)) (+ 1 (car 5)))\n(- (cdr 6))');
  await page.press('e');
  assert.deepEqual(await page.texts('#source mark'), ['(car 5)']);
  await page.press('ArrowRight');
  assert.deepEqual(await page.boxes('.call.dropped'), ['(+ 1 [])']);
  await page.press('End');
  assert.equal(await page.text('#event'), 'Error');
  assert.deepEqual(await page.boxes('.call'), ['(- [])']);
  assert.equal(await page.text('#output .report'), run.stderr);
});

test('a million calls deep', async (page) => {
  await page.open(`${SUM} (sum 1000000)`, {hash: '#step=100000'});
  assert.ok(statSync(page.path).size < 10e6);
  assert.match(await page.text('#notice'), /^Recording stopped after 100,000 steps/);
  assert.match((await page.boxes('.fold'))[0], /^[\d,]+ more frames$/);
  assert.ok((await page.boxes('')).length < 12);
  await page.press('End');
  assert.equal(await page.text('#output'), '500000500000\n');
});

test('steps that hold much text still make a page under 10 MB', async (page) => {
  await page.open(`(define (noise) (map (lambda (i) (random 1000000)) (range 0 12)))
    (define (go n a b c d e f) (if (= n 0) 0 (go (- n 1) (cons (random 1000000000) a) a b c d e)))
    (go 100000 (noise) (noise) (noise) (noise) (noise) (noise))`);
  assert.ok(statSync(page.path).size < 10e6);
});

test('limits', async (page) => {
  const reach = async (program, flag) => {
    const run = await page.open(program, {flags: [flag, '--max-steps=50']});
    assert.equal(run.status, 3);
    await page.press('End');
    assert.ok((await page.text('#output .report')).includes(flag.split('=')[0]));
    return page.text('#position');
  };
  assert.equal(await reach(`${SUM} (sum -1)`, '--max-heap=32M'), 'Step 51 of 51');
  // A slow machine needs longer to take the steps.
  let position;
  for (let seconds = 0.3; seconds < 300 && position !== 'Step 51 of 51'; seconds *= 8) {
    position = await reach('(define (f) (f)) (f)', `--timeout=${seconds}`);
  }
  assert.equal(position, 'Step 51 of 51');
});

test('it carries the terms of the library that is in it', async (page) => {
  await page.open(FACTORIAL);
  assert.match(await page.page.content(),
    /d3-hierarchy[^]*Copyright[^]*Redistribution and use[^]*AS IS/);
});

test('every language', async (page) => {
  for (const [file, text] of [
    ['main.scm', '(define (f x) (* x 2)) (display (+ 1 (f 20)))'],
    ['main.flang', '{+ 1 {call {fun {x} {* x 2}} 20}}'],
    ['main.afun', '(1 + ((fun (x) (x * 2)) (20)))'],
    ['main.v4', 'let f = proc(x) *(x, 2) in +(1, .f(20))'],
  ]) {
    await page.open(text, {file});
    await page.stepUntil('x = 20');
    assert.equal((await page.variables()).x, '20', file);
    assert.match((await page.texts('#continuation .waiting'))[0], /1.*\[\]/, file);
    await page.press('End');
    assert.equal((await page.text('#output')).trim(), '41', file);
  }
});

test('text stays text', async (page) => {
  const markup = '</script><img src=x onerror=alert(1)><!-- é😀 & RECORDING';
  const program = `(define (f s) (list (display s) 1))\n(car (list (f "${markup}")))`;
  await page.open(program, {file: '<b>.fl'});
  await page.stepUntil('display is called');
  assert.equal(await page.text('#file'), '<b>.fl');
  assert.deepEqual(await page.texts('#source .line'), program.split('\n'));
  assert.equal(await page.text('#output'), markup);
  assert.equal(await page.page.locator('img').count(), 0);
  await page.press('Home');
  await page.stepUntil('f is called');
  assert.deepEqual(await page.texts('#source mark'), [`(f "${markup}")`]);
});

test('the drawing is saved as SVG', async (page) => {
  await page.open(RESUMED_TWICE);
  await page.press('c');
  const [download] = await Promise.all([page.page.waitForEvent('download'), page.press('s')]);
  const shown = await page.page.evaluate(
      (text) => new DOMParser().parseFromString(text, 'image/svg+xml')
          .querySelector('svg .call.captured text').textContent,
      readFileSync(await download.path(), 'utf8'));
  assert.equal(shown, '(list (+ 10 []))');
});

test('narrow, dark, and by keyboard alone', async (page) => {
  await page.open(RESUMED_TWICE,
                  {window: {viewport: {width: 360, height: 700}, colorScheme: 'dark'}});
  const root = page.page.locator('html');
  assert.equal(await root.getAttribute('data-theme'), 'dark');
  await page.press('t', 'Tab', 'Tab', 'Tab', 'Enter', 'Space');
  assert.equal(await root.getAttribute('data-theme'), 'light');
  assert.match(await page.text('#position'), /^Step 3 of/);
  await page.press('r');
  assert.ok(await root.evaluate((html) => html.scrollWidth <= html.clientWidth));
});

test('frames that hold different continuations are drawn apart', async (page) => {
  await page.open(`(define (here) (call/cc (lambda (c) c)))
    (define turns 0)
    (let* ((earlier (here)) (later (here)))
      (set! turns (+ turns 1))
      (if (< turns 3) (earlier later) turns))`);
  await page.press('c', 'c', 'c');
  assert.deepEqual((await page.boxes('.call')).sort(), [
    '(let* ((earlier []) (later …)) …)',
    '(let* ((earlier c₁) (later [])) …)',
    '(let* ((earlier c₂) (later [])) …)',
  ]);
});

test('a frame stays one frame from its call to its result', async (page) => {
  await page.open('(define (f) (let/cc k 1)) (- (f))');
  await page.stepUntil('(f) gives 1');
  assert.deepEqual(await page.boxes('.name'), ['k₁']);
  assert.deepEqual(await page.boxes('.call'), ['(- [])']);
});

test('a far frame says when it was last seen', async (page) => {
  await page.open(`(define (down n b) (if (= n 0) (set-box! b 'new) (list (down (- n 1) b))))
    (let ((b (box 'old))) (list (down 30 b) b))`);
  await page.stepUntil('set-box! is called');
  assert.match((await page.texts('#frames .call')).join('\n'), /as at step \d+: b = #<box old>/);
  await page.stepUntil('(down 30 b) gives');
  assert.match((await page.texts('#frames .call')).join('\n'), /\)b = #<box new>/);
});

test('a library narrates', async (page) => {
  await page.open(`(require "std/amb")
    (first-solution (let ((a (amb 1 2 3))) (assert (= a 2)) a))`);
  await page.press('n');
  assert.equal(await page.text('#narration'), 'this path fails; backtracks to (amb 1 2 3)');
});

test('skipping the definitions, and clicking on a line', async (page) => {
  await page.open(`(define one 1)\n${FACTORIAL}`);
  await page.press('d');
  assert.match(await page.text('#sentence'), /^fact is called with 3/);
  const line = (number) => page.page.locator(`#source .line[data-number="${number}"]`);
  await line(3).click();
  assert.equal(await page.text('#sentence'), 'The body of fact runs, with n = 3.');
  await line(3).click();
  assert.match(await page.text('#sentence'), /^= is called with 3 and 0/);
  await line(1).click();
  assert.equal(await page.text('#sentence'), 'one is defined as 1.');
});

await import('./data_tests.mjs');
await import('./fitting_tests.mjs');
await runTests();
