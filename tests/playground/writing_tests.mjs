// The editor, and a program's files.

import assert from 'node:assert/strict';

import {test} from '../page/runner.mjs';
import {until} from './tab.mjs';

const choose = (tab, files) => tab.page.setInputFiles('#picker', Object.entries(files).map(
    ([name, bytes]) => ({name, mimeType: 'text/plain', buffer: Buffer.from(bytes)})));

test('each language has its own comments', async (tab) => {
  const text = 'a // b\nc ; d\ne % f\n/* g */ h\n#| i #| j |# k |# "l ; m"';
  await tab.open({'a.fl': text, 'b.scm': `#lang racket\n${text}`, 'c.flang': text, 'd.v4': text});
  for (const [name, comments, begun] of [
    ['a.fl', ['// b', '; d', '/* g */'], '// a // b'],
    ['b.scm', ['; d', '#| i #| j |# k |#'], '; #lang racket'],
    ['c.flang', ['; d', '; m"'], '; a // b'],
    ['d.v4', ['% f'], '% a // b'],
  ]) {
    await tab.click(`#tabs :text("${name}")`);
    await until(() => tab.texts('#editor .tok-comment'), comments);
    await tab.page.focus('#editor .cm-content');
    await tab.press('Control+Home', 'Control+/');
    assert.equal((await tab.source()).split('\n')[0], begun);
  }
});

test('brackets match, but not those in strings, comments and characters', async (tab) => {
  await tab.open({'a.scm': '#lang racket\n[f ")" #\\) #|)|# {x}] y'});
  await tab.colours();
  await tab.page.focus('#editor .cm-content');
  await tab.press('Control+Home', 'ArrowDown');
  await until(() => tab.texts('#editor .cm-matchingBracket'), ['[', ']']);
});

test('lines are indented as Lisp usually is', async (tab) => {
  await tab.open('0');
  await tab.colours();
  await tab.replaceText('');
  await tab.type('(define (f x)\n(let ((a 1)\n(b 2))\n(if (> x a)\n(list "(" a\nb)\nx)))\n(f 1)');
  const wanted = `(define (f x)
  (let ((a 1)
        (b 2))
    (if (> x a)
        (list "(" a
              b)
        x)))
(f 1)`;
  assert.equal(await tab.source(), wanted);
  await tab.replaceText(wanted.replace(/^ +/gm, ' '));
  await tab.press('Control+a', 'Tab');
  assert.equal(await tab.source(), wanted);
  await tab.press('ArrowDown', 'Escape', 'Tab');
  assert.equal(await tab.page.evaluate(() => document.activeElement.id), 'transcript');
});

test('names are completed: built in, required, and the program’s own', async (tab) => {
  await tab.open({'main.fl': '(require "std/generator")\n', 'lib.fl': '(define make-gadget 1)'});
  await tab.colours();
  await tab.page.focus('#editor .cm-content');
  await tab.press('Control+End');
  await tab.type('make-g');
  await until(() => tab.texts('.cm-completionLabel'), ['make-gadget', 'make-generator']);
  await tab.press('ArrowDown', 'ArrowDown');
  await tab.shows('.cm-completionInfo', /yield[^]*std\/generator/);
  await tab.press('Enter');
  await tab.type(' dynamic-w');
  await until(() => tab.texts('.cm-completionLabel'), ['dynamic-wind']);
  await tab.press('Tab');
  // With nothing chosen, Enter is a new line.
  await tab.type(' ma');
  await tab.shows('.cm-tooltip-autocomplete', /map/);
  await tab.press('Enter');
  assert.equal(await tab.source(), '(require "std/generator")\nmake-generator dynamic-wind ma\n');
});

test('a name has its line of the reference, by the mouse and at the cursor', async (tab) => {
  await tab.open('(foldr + 0 (list 1))');
  await tab.colours();
  await tab.pointAt('#editor', 'oldr');
  await tab.shows('.cm-tooltip-hover', /^\(foldr op zero list\)\n.*from the right/);
  await tab.page.focus('#editor .cm-content');
  await tab.press('End', ...Array(5).fill('ArrowLeft'));
  await tab.shows('#reference', /^\(list x \.\.\.\): /);
});

test('an error is underlined at its place, with its hint', async (tab) => {
  await tab.open('(display "é😀")\n(+ 1 (lenght "x"))');
  await tab.click('#run');
  await tab.shows('#editor .wrong', 'lenght');
  await tab.shows('#editor .failure', /^No binding found for name: lenghtHint: .*length/);
  await tab.prints(/^é😀\nmain\.fl:2:7: error: No binding/);
  await tab.page.focus('#editor .cm-content');
  await tab.type(' ');
  assert.deepEqual(await tab.texts('#editor .wrong, #editor .failure'), []);
});

test('an error in another file shows that file, and Run still runs the program', async (tab) => {
  await tab.open({'main.fl': '(require "./lib.fl") (f 1)', 'lib.fl': '(define (f x) (car x))'});
  await tab.click('#run');
  await tab.shows('#editor .wrong', '(car x)');
  await tab.replaceText('(define (f x) (- x))');
  await tab.click('#run');
  await tab.prints('-1\n');
});

test('nothing is underlined in text that has changed since it was read', async (tab) => {
  await tab.open('(define (f x) (car x))');
  await tab.click('#run');
  await tab.reaches('ready');
  await tab.replaceText('(define (f x) "mended" x)');
  await tab.shows('#status', /^Edited/);
  await tab.enter('(f 1)');
  await tab.prints(/car: expected a pair/);
  await tab.reaches('ready');
  assert.deepEqual(await tab.texts('#editor .wrong'), []);
});

test('files are added, renamed, made the prelude, and removed', async (tab) => {
  await tab.open('(twice 4)');
  tab.answers.push('main.fl', 'a//b', 'mine.fl');
  await tab.click('#files', '#add-file');
  await tab.type('(define (twice x) (* 2 x))');
  await tab.click('#options');
  await tab.page.selectOption('[name="--prelude"]', 'mine.fl');
  await tab.press('Escape');
  tab.answers.push('ours.fl');
  await tab.click('#files', '#rename-file', '#run');
  await tab.prints('8\n');
  assert.deepEqual(await tab.texts('#tabs button'), ['main.fl', 'ours.fl']);
  await tab.enter('(map twice (list 1))');
  await tab.prints(/No binding found for name: map/);
  tab.answers.push(false, true);
  await tab.click('#files', '#remove-file', '#files', '#remove-file');
  assert.deepEqual(await tab.texts('#tabs button'), ['main.fl']);
  await tab.replaceText('(map - (list 1))');
  await tab.click('#run');
  await tab.prints('(-1)\n');
});

test('Run runs the file that is shown, unless it is empty or another names it', async (tab) => {
  await tab.open(
      {'test.fl': '(require "domain.fl")', 'domain.fl': '1', 'main.fl': '2', 'new.fl': ''});
  for (const [shown, run] of [['domain.fl', 'test.fl'], ['main.fl', 'main.fl'],
                              ['new.fl', 'main.fl']]) {
    await tab.click(`#tabs :text-is("${shown}")`);
    assert.equal(await tab.text('#run .main-name'), run);
  }
  await tab.replaceText('3');
  await tab.click('#run');
  await tab.prints('3\n');
  await tab.click('#tabs :text("test.fl")');
  await tab.shows('#status', 'This REPL is of new.fl.');
});

test('of two files with one name, one is opened', async (tab) => {
  await tab.visit();
  const file = {name: 'hw.fl', mimeType: 'text/plain', buffer: Buffer.from('1')};
  await tab.page.setInputFiles('#picker', [file, file]);
  await tab.shows('#notices span', 'Only one hw.fl was opened.');
  await tab.reload();
  assert.deepEqual(await tab.texts('#tabs button, #notices p'), ['hw.fl']);
});

test('a library is found in its file, and data is read', async (tab) => {
  await tab.open({
    'main.fl': '(import (my lib)) (shout (read "data.txt"))',
    'my/lib.sld': `(define-library (my lib) (export shout)
                     (begin (define (shout s) (string-append s "!"))))`,
    'data.txt': 'hello',
  });
  await tab.click('#tabs :text("lib.sld")', '#run');
  await tab.prints('"hello!"\n');
});

test('files are opened as people save them, and saved', async (tab) => {
  await tab.visit();
  await choose(tab, {
    'helper.fl': Buffer.from('(define word "caf\xe9")\r\n', 'latin1'),
    'work.fl': Buffer.from('\uFEFF(require "helper.fl")\r\nword\r\n', 'utf16le'),
    'photo.fl': [0xFF, 0xD8, 0, 0, 1],
  });
  await until(() => tab.texts('#tabs button'), ['helper.fl', 'work.fl']);
  await tab.shows('#notices span', /^Cannot read photo.fl: it is a binary file/);
  await tab.click('#run');
  await tab.prints('"café"\n');
  assert.deepEqual(await tab.saved(() => tab.click('#files', '#save-file')),
                   ['work.fl', '(require "helper.fl")\nword\n']);

  tab.answers.push(false);
  await choose(tab, {'work.fl': '1', 'more.fl': '2'});
  await until(() => tab.texts('#tabs button'), ['helper.fl', 'work.fl', 'more.fl']);
  await tab.click('#tabs :text("work.fl")');
  assert.deepEqual(await tab.saved(() => tab.press('Control+s')),
                   ['work.fl', '(require "helper.fl")\nword\n']);
});

test('a file that is dropped on the editor is opened, and can be searched', async (tab) => {
  await tab.open('1');
  const dataTransfer = await tab.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['(list 1 222)'], 'dropped.fl'));
    return transfer;
  });
  await tab.page.dispatchEvent('#editor .cm-content', 'drop', {dataTransfer});
  await until(() => tab.texts('#tabs button'), ['main.fl', 'dropped.fl']);
  await tab.page.focus('#editor .cm-content');
  await tab.press('Control+f');
  await tab.type('222');
  await tab.shows('#editor .cm-searchMatch', '222');
  await tab.click('#tabs :text("main.fl")');
  assert.equal(await tab.source(), '1');
});

test('the options are the command’s', async (tab) => {
  await tab.open('(/ 1 3) (if (member 1 (list 1)) 1 2)');
  await tab.click('#run');
  await tab.prints(/^0\.3+\n[^]*Here, --lenient is under Options/);
  await tab.click('#options', '[name="--exact"]', '[name="--lenient"]');
  await tab.press('Escape');
  await tab.click('#run');
  await tab.prints('1/3\n1\n');
});
