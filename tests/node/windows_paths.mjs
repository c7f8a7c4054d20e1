// Runs a program that is spread over a pretended disk of Windows's: windows_paths.mjs MODULE

import {readFileSync} from 'node:fs';
import {win32} from 'node:path';

import {runInMemory, textFile} from './in_memory.mjs';

const DISK = {
  'C:\\course\\week 1\\main.fl': `(require "a.fl")\r\n(require "b.fl")\r\n(require "D:\\\\c.fl")\r
    (list a b c)\r\n`,
  'C:\\course\\week 1\\a.fl': '(define a \'beside)',
  'C:\\library\\b.fl': '(define b \'on-the-path)',
  'D:\\c.fl': '(define c \'whole)',
};

function find(path) {
  const name = win32.resolve('C:\\course', path);
  if (!(name in DISK)) throw Object.assign(new Error(), {code: 'ENOENT'});
  return name;
}

const files = {
  backslashSeparates: true,
  isAbsolute: win32.isAbsolute,
  open: (path) => textFile(DISK[find(path)]),
  facts: (path) =>
    ({identity: [1n, BigInt(Object.keys(DISK).indexOf(find(path)))], isStored: true}),
};
const {stdout, stderr} = runInMemory(new WebAssembly.Module(readFileSync(process.argv[2])),
    ['--path=C:\\library\\', 'week 1\\main.fl'], {files});
process.stdout.write(stdout + stderr);
