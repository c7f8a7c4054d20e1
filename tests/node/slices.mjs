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

let longCollections = 0;

async function run({language, text}, purpose, pollsInSlice) {
  const standardFiles = [textFile(''), textFile(''), textFile('')];
  const words = ['funclang', `--lang=${language}`, '--max-heap=256M', '--max-steps=300', 'main'];
  const instance = new host.Host(module, {
    words, environment: {}, memoryToBeHad: 2 ** 32, deflate: deflateSync,
    files: {open: () => textFile(text), facts: () => textFile('').facts()},
    terminal: {standardFiles, takeInterrupt: () => false},
  });
  const ask = (request) => JSON.parse(instance.ask(JSON.stringify(request), LEAP * pollsInSlice));
  let slices = 0;
  const finish = (outcome) => {
    for (; outcome.state === 'running'; slices++) {
      ask({ask: 'status', seconds: 0});
      const before = [outcome.standing, standardFiles[1].text()];
      const {collectsNext} = outcome;
      outcome = {...outcome, standing: null, collectsNext: false, ...ask({ask: 'wake'})};
      if (!collectsNext) continue;
      // The page has said by now that the run is paused there.
      assert.deepEqual([outcome.standing, standardFiles[1].text()], before);
      longCollections++;
    }
    return {...outcome, standing: null, collectsNext: false};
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
  allSlices += slices;
  if (isDeepStrictEqual(whole, sliced)) continue;
  console.log('FAIL', purpose, program.text, whole.printed, 'and in slices', sliced.printed);
  failed++;
}
if (allSlices < 5 * count) throw new Error(`There were only ${allSlices} slices`);

// Its data is large enough for a collection to have a slice of its own.
const [{printed}] = await run({language: 'funclang', text: `
  (define (grow n) (display "a") (if (= n 0) (list) (cons (range 0 100000) (grow (- n 1)))))
  (apply + (map length (grow 60)))`}, 'run', 1e5);
assert.equal(printed[1], `${'a'.repeat(61)}6000000\n`.repeat(2));
assert.ok(longCollections > 0);

console.log(`${count - failed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
