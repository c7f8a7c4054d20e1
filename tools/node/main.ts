// The funclang command on Node. This thread starts the module on another, and then serves it.

import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {MessageChannel, SHARE_ENV, Worker} from 'node:worker_threads';

import type {Start} from './channel';

const BROKEN_STATUS = 70;

function fail(message: string): never {
  process.stderr.write(`funclang: ${message}\n`);
  process.exit(BROKEN_STATUS);
}

// The thread takes longest to start, so all else is loaded and compiled meanwhile.
async function main(): Promise<void> {
  const worker =
      new Worker(join(__dirname, 'worker.js'), {env: SHARE_ENV, stdout: true, stderr: true});
  worker.on('error', (error) => fail(`the interpreter failed, with ${String(error)}`));
  const {port1, port2} = new MessageChannel();
  const start: Start = {
    module: new WebAssembly.Module(readFileSync(join(__dirname, 'funclang.wasm'))),
    words: ['funclang', ...process.argv.slice(2)],
    areTerminals: [0, 1, 2].map((await import('node:tty')).isatty),
    port: port2,
    cells: new Int32Array(new SharedArrayBuffer(8)),
  };
  worker.postMessage(start, [port2]);
  new (await import('./server')).Server({port: port1, cells: start.cells});
}

if (parseInt(process.versions.node) < 20) {
  fail(`this needs Node 20 or later, and you have ${process.versions.node}`);
}
main().catch((error: unknown) => fail(`it could not start: ${String(error)}`));
