// No program can tell that it runs in slices, as it does in the playground: slices.mjs MODULE COUNT
// Each random program is run, and recorded, in one slice and in very many, and must do the same.

import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {isDeepStrictEqual} from 'node:util';
import {deflateSync} from 'node:zlib';

import host from '../../bazel-wasm-bin/tools/node/host.js';
import {randomPrograms, textFile} from './in_memory.mjs';

const [file, count] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(file));

const reader = execFileSync(
    'esbuild', ['--bundle', '--format=esm', 'tools/explore/page/recording.ts']);
const {readRecording} = await import(`data:text/javascript;base64,${reader.toString('base64')}`);

// The numbers of its nodes depend on when the collector ran, so this is what the page would say.
async function stepsIn(page) {
  const {steps, nodes, text} = await readRecording(/id="recording".*?>(.*?)</.exec(page)[1]);
  return steps.map(({event, begin, end, sentence, node}) =>
    [event, begin, end, text(sentence), nodes[node].frames]);
}

// With a clock that leaps at each reading, the module polls at every other check.
const LEAP = 11;
let now = 0;
performance.now = () => now += LEAP;

async function run({language, text}, purpose, pollsInSlice) {
  const standardFiles = [textFile(''), textFile(''), textFile('')];
  const words = ['funclang', `--lang=${language}`, '--max-heap=256M', '--max-steps=300', 'main'];
  const instance = new host.Host(module, {
    words, environment: {}, memoryToBeHad: 2 ** 32, deflate: deflateSync,
    files: {open: () => textFile(text), facts: () => textFile('').facts()},
    terminal: {standardFiles, takeInterrupt: () => false},
  });
  const ask = (request) => JSON.parse(instance.ask(JSON.stringify(request), LEAP * pollsInSlice));
  const slices = [];
  const finish = (first) => {
    let outcome = first;
    const news = {};
    for (;;) {
      const {standing, collectsNext, ...rest} = outcome;
      Object.assign(news, rest);
      if (outcome.state !== 'running') return news;
      slices.push([standing.forEntry, collectsNext ? 'to collect' : 'for time'].join(', '));
      ask({ask: 'status', seconds: 0});
      const printed = standardFiles[1].text();
      outcome = ask({ask: 'wake'});
      // The page may have said meanwhile that the run is paused there.
      if (collectsNext) {
        assert.deepEqual([outcome.standing, standardFiles[1].text()], [standing, printed]);
      }
    }
  };
  const outcomes = [finish(ask({ask: 'begin', words, purpose}))];
  // As an entry, it goes on past a form that fails.
  if (purpose === 'run') outcomes.push(finish(ask({ask: 'enter', text})));
  else outcomes[0].steps &&= await stepsIn(outcomes[0].steps);
  return [{outcomes, printed: standardFiles.map((each) => each.text())}, slices];
}

let failed = 0;
let allSlices = 0;
for (const [index, program] of randomPrograms(count).entries()) {
  const purpose = index % 3 === 0 ? 'step' : 'run';
  const [whole] = await run(program, purpose, Infinity);
  const [sliced, slices] = await run(program, purpose, 10 + index % 50);
  allSlices += slices.length;
  if (isDeepStrictEqual(whole, sliced)) continue;
  console.log('FAIL', purpose, program.text, whole.printed, 'and in slices', sliced.printed);
  failed++;
}
if (allSlices < 5 * count) throw new Error(`There were only ${allSlices} slices`);

// These have data enough for long collections, or a long way back, and must be suspended so.
const onWayBack = (step) => `(define (f n) (if (= n 0) (list) (let ((r (f (- n 1)))) ${step})))`;
for (const [text, wanted] of [
  ['(define (f n l) (if (= n 0) l (f (- n 1) (cons n l)))) (length (f 3e6 (list)))',
   'stays, to collect'],
  [`${onWayBack('(cons n r)')} (apply + (f 2e6))`, 'moves, to collect'],
  [`${onWayBack('(lambda () r)')} (procedure? ((f 2e6)))`, 'moves, to collect'],
  [`${onWayBack('(display n) r')} (f 2e4)`, 'moves, for time'],
]) {
  for (const purpose of ['run', 'step']) {
    const [whole] = await run({language: 'funclang', text}, purpose, Infinity);
    const [sliced, slices] = await run({language: 'funclang', text}, purpose, 3000);
    assert.deepEqual(sliced, whole);
    if (purpose === 'run') assert.ok(slices.includes(wanted), `${text}: ${[...new Set(slices)]}`);
    assert.equal(sliced.printed[2], '');
  }
}

console.log(`${count - failed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
