// Parts of Node that take some milliseconds to load. An import would put that before all else.

/* eslint-disable @typescript-eslint/no-require-imports */
export const lazily = {
  readline: () => require('node:readline') as typeof import('node:readline'),
  threads: () => require('node:worker_threads') as typeof import('node:worker_threads'),
  tty: () => require('node:tty') as typeof import('node:tty'),
  v8: () => require('node:v8') as typeof import('node:v8'),
  zlib: () => require('node:zlib') as typeof import('node:zlib'),
};
