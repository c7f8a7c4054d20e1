// Runs the module with strings for its standard files.

import {execFileSync} from 'node:child_process';

import host from '../../bazel-wasm-bin/tools/node/host.js';

// FUNCLANG_SEED picks others.
export function randomPrograms(count) {
  return execFileSync('bazel-bin/tests/differential/write_programs',
      [process.env.FUNCLANG_SEED ?? '1', count], {encoding: 'utf8', maxBuffer: Infinity})
      .split('\0').slice(0, -1).map((each) => /^(?<language>\w+)\n(?<text>.*)$/s.exec(each).groups);
}

export function textFile(text) {
  let rest = Buffer.from(text);
  const written = [];
  return {
    isTerminal: false,
    read(into) {
      const count = rest.copy(into);
      rest = rest.subarray(count);
      return count;
    },
    write: (bytes) => written.push(bytes.slice()) && bytes.length,
    isReadyWithin: () => true,
    facts: () => ({identity: [0n, 0n], isStored: true}),
    close() {},
    text: () => Buffer.concat(written).toString(),
  };
}

export function runInMemory(module, words, {input = '', files}) {
  const standardFiles = [textFile(input), textFile(''), textFile('')];
  const status = host.runCommand(module, {
    words: ['funclang', ...words],
    environment: process.env,
    memoryToBeHad: 2 ** 32,
    files,
    terminal: {standardFiles, catchInterrupts() {}, takeInterrupt: () => false},
  });
  return {status, stdout: standardFiles[1].text(), stderr: standardFiles[2].text()};
}
