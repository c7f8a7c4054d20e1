// The WebAssembly build must print just what the native one does, reports and all, on the random
// programs that hold the native one to the reference: random_programs.mjs MODULE COUNT
// Each gets a new instance of the module, in this one process.

import {spawnSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {isDeepStrictEqual} from 'node:util';

import {randomPrograms, runInMemory} from './in_memory.mjs';

const [file, count] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(file));

let failed = 0;
for (const {language, text: input} of randomPrograms(count)) {
  const words = [`--lang=${language}`, '--max-heap=256M'];
  const {status, stdout, stderr} =
      spawnSync('bazel-bin/tools/funclang', words, {input, encoding: 'utf8'});
  const got = runInMemory(module, words, {input});
  if (isDeepStrictEqual(got, {status, stdout, stderr})) continue;
  console.log('FAIL', input, got, 'and natively', {status, stdout, stderr});
  failed++;
}
console.log(`${count - failed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
