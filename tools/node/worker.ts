// The thread that runs the module.

import {totalmem} from 'node:os';
import {parentPort} from 'node:worker_threads';

import type {Start} from './channel';
import {DISK} from './files';
import {runCommand} from './host';
import {RemoteTerminal} from './remote_terminal';

/** macOS counts its cache of files as in use, so what is free says too little. */
function memoryToBeHad(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

parentPort?.once('message', (start: Start) => {
  const terminal = new RemoteTerminal(start, start.areTerminals);
  const ending = runCommand(start.module, {
    words: start.words,
    environment: process.env,
    memoryToBeHad: memoryToBeHad(),
    files: DISK,
    terminal,
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- few runs need it loaded.
    deflate: (bytes) => require('node:zlib').deflateSync(bytes, {level: 4}),
  });
  terminal.tell({kind: 'end', ending});
});
