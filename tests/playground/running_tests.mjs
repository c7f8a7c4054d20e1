// Running, typing, stopping, and checking.

import assert from 'node:assert/strict';

import {test} from '../page/runner.mjs';
import {until} from './tab.mjs';

const SPIN = '(define stop? #f)\n(define (spin n) (if stop? (list \'after n) (spin n)))\n';

test('the REPL sees the program’s definitions, and outlasts an error', async (tab) => {
  await tab.open('(define (f x) (* x 2)) (display "no line end") (car 1) (define late 1)');
  await tab.press('Control+Enter');
  await tab.shows('#status', /^Failed after/);
  await tab.enter(':where');
  await tab.type('(f\n21)\n');
  await tab.prints(/\(car 1\) {2}; failed in top level[^]*\n\$ \(f\n {4}21\)\n42\n$/);
  await tab.press('ArrowUp');
  assert.equal(await tab.source('#prompt'), '(f\n  21)');
  await tab.press('ArrowUp');
  assert.equal(await tab.source('#prompt'), ':where');
  await tab.press('ArrowDown', 'ArrowDown');
  for (const entry of ['late', '(exit 3) 1', ':quit', ':help', ':env']) await tab.enter(entry);
  await tab.prints(/name: late[^]*status 3\.\n\$ :quit\n.*Run[^]*Stop pauses[^]*\nf = /);
  assert.doesNotMatch(await tab.text('#output'), /Ctrl-/);
});

test('before any run, the REPL speaks the program’s language', async (tab) => {
  await tab.open({'a.v4': '1'});
  await tab.enter('+(1, 2)');
  await tab.enter('let x = 1 in');
  await tab.prints(/^\$ \+\(1, 2\)\n3\n\$ let x = 1 in\n<repl>:2:.* error/);
  await tab.shows('#status', /^Run the program for the REPL to see/);
});

test('output comes as it is printed, and a long run has a status', async (tab) => {
  await tab.open(`${SPIN}(define (down n) (if (= n 0) (spin 0) (+ 1 (down (- n 1)))))
                  (display "begun") (down 12345)`);
  await tab.click('#run');
  await tab.prints('begun');
  await tab.shows('#status', /^Running: \d+ s, [\d.]+[KMG], depth 12,345, down repeats$/);
});

test('Stop pauses, says where, and lets it go on', async (tab) => {
  await tab.open(`${SPIN}(cons 1 (spin 7))\n"the rest"`);
  await tab.click('#run');
  await tab.shows('#status', /in spin/);
  await tab.click('#stop');
  await tab.prints(/^Paused at main\.fl:2:\d+\. :where/);
  await tab.shows('#status', /^Paused: .*depth 1, in spin$/);
  await tab.shows('#editor .paused-at', /spin/);
  await tab.click('#continue');
  await tab.reaches('running');
  await tab.press('Escape');
  await tab.reaches('held');
  await tab.enter(':where');
  await tab.prints(/\$ :where\n[^]*\(cons 1 \[\]\)/);
  await tab.enter('(set! stop? #t)');
  await tab.reaches('paused');
  await tab.click('#continue');
  await tab.prints(/\(1 after 7\)\n"the rest"\n$/);
  assert.equal(await tab.page.isVisible('#continue'), false);
});

test('a prelude and a required file can be paused too', async (tab) => {
  const wait = '(define (wait) (if (char-ready?) (read-line) (wait))) (display (wait))';
  await tab.open({'main.scm': '(load "b.scm") (display x)', 'a.scm': `${wait} (define x 3)`,
                  'b.scm': wait}, ['--lang=scheme', '--prelude=a.scm']);
  await tab.click('#run');
  for (const line of ['one', 'two']) {
    await tab.shows('#status', /in wait/);
    await tab.click('#stop');
    await tab.prints(line === 'one' ? /would end it\.\n$/ : /Continue resumes it\.\n$/);
    await tab.click('#continue');
    await tab.enter(line);
    await tab.prints(new RegExp(`${line}\n${line}`));
  }
  await tab.prints(/two\ntwo3$/);
});

// Runs in the page. From the first such chore on, the worker hears nothing until `release`.
function prolong(chore) {
  let held;
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      this.addEventListener('message', ({data}) => this.collectsNext = data.answer?.collectsNext);
    }

    postMessage(message) {
      const {ask} = message.request;
      const kind = ask === 'wake' && this.collectsNext ? 'collection' : ask;
      if (kind === chore && !window.release) {
        held = [];
        window.release = () => {
          for (const send of held) send();
          held = undefined;
        };
      }
      if (held) held.push(() => super.postMessage(message));
      else super.postMessage(message);
    }
  };
}

async function runUntilChore(tab, chore, text) {
  await tab.open(text, [], {before: `(${prolong})('${chore}')`});
  await tab.click('#run');
  await until(() => tab.page.evaluate('Boolean(window.release)'));
}

test('Stop does not wait for the frames to be counted', async (tab) => {
  await runUntilChore(tab, 'status', `${SPIN}(spin 7)`);
  await tab.click('#stop');
  await tab.prints(/^Paused at main\.fl:2:/);
  await tab.page.evaluate('release()');
  await tab.shows('#status', /^Paused: .*in spin$/);
});

test('Stop does not wait for a collection', async (tab) => {
  await runUntilChore(tab, 'collection',
      '(define (f n l) (if (= n 0) (length l) (f (- n 1) (cons n l)))) (f 8000000 (list))');
  await tab.click('#stop', '#continue', '#stop');
  await tab.enter('"dropped"');
  await tab.click('#stop');
  await tab.prints(/^(Paused at main\.fl:1:\d+\. :where.*\n){3}$/);
  await tab.shows('#editor .paused-at', /^\(f /);
  await tab.enter('(+ 1 2)');
  await tab.page.evaluate('release()');
  await tab.prints(/resumes it\.\n\$ \(\+ 1 2\)\n3\n$/);
  await tab.click('#continue');
  await tab.prints(/\n8000000\n$/);
});

test('a recursion can be paused on its way back', async (tab) => {
  const back = '(define (f n) (if (= n 0) (list) (cons n (f (- n 1)))))';
  for (const [rest, phase] of [['', 'ready'], ['(let spin () (spin))', 'paused']]) {
    await runUntilChore(tab, 'collection', `${back} (car (f 4e6)) ${rest}`);
    await tab.click('#stop');
    await tab.prints(/^Paused at main\.fl:1:34\. .*let it run to a later call\.\n$/);
    await tab.page.evaluate('release()');
    await tab.enter('(f 2)');
    await tab.prints(/\n4000000\n\$ \(f 2\)\n\(2 1\)\n$/);
    await tab.reaches(phase);
  }
});

test('one long operation can be ended', async (tab) => {
  await tab.open('(display "a") (display "b") (expt 3 200000000)', ['--exact']);
  await tab.click('#run');
  await tab.prints('ab');
  await tab.click('#stop');
  await tab.shows('#stop-label', 'End');
  await tab.click('#stop');
  await tab.enter('(+ 1 2)');
  await tab.prints(/Ended.*\n\$ \(\+ 1 2\)\n3\n$/);
});

test('input is typed, and ended', async (tab) => {
  await tab.open('(display "Name? ") (read-line) (read-line) (eof-object? (read-line))');
  await tab.click('#run');
  await tab.reaches('reading');
  await tab.type('Zoë (\n');
  await tab.prints('Name? Zoë (\n"Zoë ("\n');
  await tab.reaches('reading');
  await tab.click('#stop');
  await tab.prints(/using the REPL now would end it\.\n$/);
  await tab.click('#continue');
  await tab.reaches('reading');
  await tab.type('\n');
  await tab.prints(/\n""\n$/);
  await tab.click('#end-input');
  await tab.prints(/\n#t\n$/);
  await tab.enter('(list (eof-object? (read-line)))');
  await tab.reaches('reading');
  await tab.press('Control+d');
  await tab.prints(/\n\(#t\)\n$/);
});

test('Scheme reads a datum of several lines, and writes files of its own', async (tab) => {
  await tab.open(`(with-output-to-file "main.fl" (lambda () (write (read))))
                  (write (call-with-input-file "main.fl" read))`,
                 ['--lang=scheme', '--allow-write']);
  const before = await tab.source();
  await tab.click('#run');
  await tab.reaches('reading');
  await tab.type('(a\n"b")\n');
  await tab.prints('(a\n"b")\n(a "b")');
  assert.equal(await tab.source(), before);
});

for (const [kind, flood] of Object.entries({
  lines: '(display n) (newline)', 'one line': '(display n)',
  'large values': '(display (make-vector 100000 n))',
})) {
  test(`a flood of ${kind} costs neither the tab nor the text`, async (tab) => {
    await tab.visit();
    const text = `(define (flood n) ${flood} (flood (+ n 1))) (flood 0)`;
    await tab.replaceText(text);
    await tab.click('#run');
    await tab.page.waitForSelector('#cut');
    await tab.shows('#status', /^Running: [1-9]/);
    await tab.click('#stop');
    await tab.prints(/Paused at .*\n$/);
    assert.ok((await tab.text('#output')).length < 200_000);
    assert.equal(await tab.source(), text);
  });
}

test('the end of a long output is whole', async (tab) => {
  await tab.open('(for-each (lambda (n) (display n) (display "é\\n")) (range 0 100000))');
  await tab.click('#run');
  const lines = (await tab.prints(/\n95999é\n[^]*\n99999é\n$/)).split('\n').slice(1, -1);
  assert.deepEqual(lines, lines.map((_, index) => `${100000 - lines.length + index}é`));
});

test('a full heap costs neither the tab nor the text', async (tab) => {
  await tab.visit();
  const text = '(define (f n) (+ 1 (f n)))\n(f 0)';
  await tab.replaceText(text);
  await tab.click('#run');
  await tab.shows('#editor .failure', /^Out of memory[^]*does its recursion end/);
  await tab.enter('(length (range 0 100000))');
  await tab.prints(/\n100000\n$/);
  assert.equal(await tab.source(), text);
});

test('thirty million calls can wait', async (tab) => {
  await tab.open('(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 30000000)');
  await tab.click('#run');
  await tab.prints('450000015000000\n');
});

test('Check marks the program against its sheet, as --check does', async (tab) => {
  await tab.visit();
  assert.equal(await tab.page.isVisible('#check'), false);
  await tab.page.selectOption('#examples', 'Homework, with a sheet to check');
  await tab.click('#run');
  await tab.reaches('ready');
  await tab.click('#check');
  await tab.prints(/^lists\.fl: 1 of 4 passed\n {2}FAIL .*double.*, at sheet\.txt:5/);
  await tab.shows('#status', 'Not every test passed');
  await tab.enter('(double (list 1 2))');
  await tab.prints(/\n\(1 2\)\n$/);
  await tab.replaceText(`(define (double l) (if (null? l) l (cons (* 2 (car l)) (double (cdr l)))))
                         (define (total l) (foldr + 0 l))`);
  await tab.click('#tabs :text("sheet.txt")', '#check');
  await tab.prints('lists.fl: 4 of 4 passed\n');
});

test('a check takes the options, and can be stopped', async (tab) => {
  await tab.open({'a.fl': '(define (f) (f))', 'sheet.txt': '$ (expt 2 64)\n18446744073709551616\n'},
                 ['--exact', '--allow-write']);
  await tab.click('#check');
  await tab.prints('a.fl: 1 of 1 passed\n');
  await tab.click('#tabs :text("sheet.txt")');
  await tab.replaceText('$ (f)\n1\n'.repeat(1000));
  await tab.click('#check', '#stop');
  await tab.prints('Stopped.\n');
  await until(() => tab.page.isVisible('#stop'), false);
});
