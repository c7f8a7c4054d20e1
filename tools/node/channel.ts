// Only an event loop can wait for a pipe or a keyboard and yet give up in time. So a worker thread
// reads the standard input for the main one. These are their messages.

import type {MessagePort} from 'node:worker_threads';

export interface Channel {
  port: MessagePort;
  /** Its one cell counts the replies, so that the main thread can sleep until the next. */
  replies: Int32Array;
}

/** A raw terminal gives each key as it comes. Otherwise a whole line is typed first. */
export type Request = {kind: 'read'} | {kind: 'set mode', isRaw: boolean};

export type Reply =
  | {kind: 'ready'}  // At the start, and after each change of mode.
  | {kind: 'bytes', bytes: Uint8Array}
  | {kind: 'end', code?: string};  // With a code, it is a failure.
