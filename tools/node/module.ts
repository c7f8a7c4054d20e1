// Gets the module ready to run. Most of a short run's time goes on this, and on compiling each
// function as it is first called.

import {closeSync, fstatSync, openSync, read} from 'node:fs';
import {join} from 'node:path';

import {lazily} from './lazily';

/** A Node that lacked one would complain of it. */
const LAST_NODE_TRIED_WITH_FLAGS = 26;
const V8_FLAGS = [
  // V8 optimizes a function that has run for a moment, and cannot exit in the middle of that. With
  // thirty times the usual budget, a short run does not set it off.
  '--wasm-tiering-budget=60000000',
  // A function is checked when it is first called, and most never are.
  '--wasm-lazy-validation',
];

export async function loadModule(): Promise<WebAssembly.Module> {
  const file = openSync(join(__dirname, 'funclang.wasm'), 'r');
  const bytes = Buffer.allocUnsafe(fstatSync(file).size);
  const reading = new Promise<number>((resolve, reject) => read(
      file, bytes, 0, bytes.length, 0, (error, size) => error ? reject(error) : resolve(size)));
  // Another thread reads, and meanwhile this one loads what nearly every run needs.
  lazily.tty();
  if (parseInt(process.versions.node) <= LAST_NODE_TRIED_WITH_FLAGS) {
    lazily.v8().setFlagsFromString(V8_FLAGS.join(' '));
  }
  const size = await reading;
  closeSync(file);
  return new WebAssembly.Module(bytes.subarray(0, size));
}
