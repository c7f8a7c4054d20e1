// The module runs on a worker thread, since it never returns to the event loop. The main thread
// keeps that loop, and with it the standard files and Ctrl-C. These are their messages.

import type {MessagePort} from 'node:worker_threads';

import type {Ending, NoLine} from './platform';

/** The cells of the memory that they share. The first changes whenever there is news. */
export const NEWS = 0;
export const INTERRUPTED = 1;

export interface Channel {
  port: MessagePort;
  cells: Int32Array;
}

/** The worker's first message. */
export interface Start extends Channel {
  module: WebAssembly.Module;
  words: string[];
  /** For standard input, output and error. */
  areTerminals: boolean[];
}

export type Request =
  | {kind: 'read'}
  | {kind: 'write', file: number, bytes: Uint8Array}
  | {kind: 'edit', prompt: string, indent: number, words: string[]}
  | {kind: 'remember', entry: string}
  | {kind: 'catch interrupts'}
  | {kind: 'end', ending: Ending};

export type Reply =
  | {kind: 'read', bytes: Uint8Array, code?: string}
  | {kind: 'written', file: number, columns: number, code?: string}
  | {kind: 'line', line: {text: string} | NoLine}
  | {kind: 'catching'};
