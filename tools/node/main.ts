// The funclang command on Node. The module runs on this thread, and never returns to the event
// loop, so all that it uses is synchronous.

import {totalmem} from 'node:os';

import {runCommand} from '../host/host';
import {DISK} from './files';
import {endByInterrupt} from './interrupts';
import {lazily} from './lazily';
import {loadModule} from './module';
import {StandardInput} from './standard_input';
import {NodeTerminal} from './terminal';

const BROKEN_STATUS = 70;

function fail(message: string): never {
  process.stderr.write(`funclang: ${message}\n`);
  process.exit(BROKEN_STATUS);
}

/** macOS counts its cache of files as in use, so what is free says too little. */
function memoryToBeHad(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

async function main(words: string[]): Promise<never> {
  const loading = loadModule();
  const input = new StandardInput();
  const terminal = new NodeTerminal(input);
  // With no program named, it will be read from the input.
  if (terminal.standardFiles[0] === input && words.every((word) => word.startsWith('-'))) {
    input.prepare();
  }
  const module = await loading;
  const ending = runCommand(module, {
    words: ['funclang', ...words],
    environment: process.env,
    memoryToBeHad: memoryToBeHad(),
    files: DISK,
    terminal,
    deflate: (bytes) => lazily.zlib().deflateSync(bytes, {level: 4}),
  });
  return ending === 'interrupted' ? endByInterrupt() : process.exit(ending);
}

if (parseInt(process.versions.node) < 20) {
  fail(`this needs Node 20 or later, and you have ${process.versions.node}`);
}
main(process.argv.slice(2))
    .catch((error: unknown) => fail(`the interpreter failed, with ${String(error)}`));
