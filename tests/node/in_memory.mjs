// Runs the module with strings for its standard files.

import host from '../../bazel-wasm-bin/tools/node/host.js';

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
