// The parts of Node that few runs need. Each would add to the start if it were imported.

/* eslint-disable @typescript-eslint/no-require-imports */
export const lazily = {
  readline: () => require('node:readline') as typeof import('node:readline'),
  threads: () => require('node:worker_threads') as typeof import('node:worker_threads'),
  tty: () => require('node:tty') as typeof import('node:tty'),
  zlib: () => require('node:zlib') as typeof import('node:zlib'),
};
