// The stepper and the CPS.

import assert from 'node:assert/strict';

import {test} from '../page/runner.mjs';
import {until} from './tab.mjs';

test('one key turns the run into the stepper, and again after an edit', async (tab) => {
  await tab.open('(+ 1 (call/cc (lambda (k) (* 2 (k 3)))))');
  await tab.press('F8');
  await tab.stepperShows('#position', /^Step 1 of/);
  await until(() => tab.page.evaluate(() => document.activeElement.id), 'stepper');
  await tab.press('r');
  await tab.stepperShows('#sentence', /is resumed.* 3 fills the hole/);
  const [name, page] = await tab.saved(() => tab.click('#save-steps'));
  assert.equal(name, 'run.html');
  assert.match(page, /content="funclang --explore"/);

  await tab.press('Escape', 'F8');
  await tab.stepperShows('#sentence', /is resumed/);
  await tab.press('Escape');
  await tab.replaceText('(* 6 7)');
  await tab.press('Control+Shift+Enter');
  await tab.stepperShows('#source', /\(\* 6 7\)/);
  await tab.stepperShows('#position', /^Step 1 of/);
});

test('the steps are of the run that was made, with what was typed', async (tab) => {
  await tab.open('(define name (read-line)) (string-append name "!")');
  await tab.click('#run');
  await tab.reaches('reading');
  await tab.type('Ada\n');
  await tab.reaches('ready');
  await tab.enter('(read-line)');
  await tab.reaches('reading');
  await tab.type('another\n');
  await tab.click('#step');
  await tab.page.frameLocator('#stepper').locator('button', {hasText: 'Last'}).click();
  await tab.stepperShows('#output', '"Ada!"\n');
  await tab.click('#edit');
  await tab.enter('name');
  await tab.prints(/\$ name\n"Ada"\n$/);
});

test('a run that never ends has its first steps, and one that fails has all', async (tab) => {
  await tab.open('(define (f n) (f (+ n 1))) (f 0)');
  await tab.click('#step');
  await tab.stepperShows('#notice', /after 100,000 steps/);
  await tab.click('#continue');
  await tab.reaches('running');
  assert.ok(await tab.page.isVisible('#console'));
  await tab.replaceText('(+ 1 (car 2))');
  await tab.click('#step');
  await tab.stepperShows('#source', /car/);
  await tab.click('#edit');
  await tab.shows('#editor .wrong', '(car 2)');
  await tab.replaceText('(+ 1');
  await tab.click('#step');
  await tab.shows('#editor .wrong', '(');
  assert.equal(await tab.page.isVisible('#stepper'), false);
});

test('pointing at an expression marks it in the source and in CPS', async (tab) => {
  await tab.open('"é" (define (sum n)\n  (if (= n 0) 17 (+ n (sum (- n 1)))))');
  await tab.click('#cps-tab');
  await tab.shows('#cps-text .cm-content', /\(define sum/);
  const marks = async () =>
    [await tab.text('#editor .pointed'), await tab.text('#cps-text .pointed')];
  // The call's continuation is not part of it, but the value that it gets is.
  await tab.pointAt('#editor', 'sum (- n');
  await until(marks, ['(sum (- n 1))', '(sum (lambda (v) v) (- n 1))']);
  await tab.pointAt('#editor', '17');
  await until(marks, ['17', '(k 17)']);
  await tab.pointAt('#cps-text', '= n 0');
  await until(marks, ['(= n 0)', '(= n 0)']);
  await tab.pointAt('#cps-text', '+ n v');
  await until(async () => (await marks())[0], '(+ n (sum (- n 1)))');

  await tab.page.focus('#editor .cm-content');
  await tab.press('Control+End', ...Array(7).fill('ArrowLeft'));
  await until(marks, ['(- n 1)', '(- n 1)']);
  await tab.page.focus('#cps-text .cm-content');
  await tab.press('Control+Home', 'ArrowRight');
  await until(marks, ['"é"', '"é"']);
});

test('the CPS follows the text, in every language, and runs none of it', async (tab) => {
  await tab.open({'a.flang': '{call {fun {x} {+ x 1}} 2}', 'b.fl': '(define (f) (f)) (f)'});
  await tab.click('#cps-tab');
  await tab.shows('#cps-text .cm-content', /\(\+ /);
  await tab.click('#tabs :text("b.fl")');
  await tab.shows('#cps-text .cm-content', /\(f k\)/);
  await tab.replaceText('(f');
  await tab.shows('#cps-note', /^b.fl has no CPS yet\. .*\(/);
  assert.equal(await tab.source('#cps-text'), '');
});
