// The thread that reads the standard input: see channel.ts. It reads only when it is asked.

import {type OnReadOpts, Socket} from 'node:net';
import {isatty, ReadStream} from 'node:tty';
import {workerData} from 'node:worker_threads';

import {codeOf} from '../host/platform';
import type {Channel, Reply, Request} from './channel';

const BUFFER_BYTES = 65536;

const {port, replies} = workerData as Channel;
let stream: Socket | undefined;

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
}

/** A terminal can go on after Ctrl-D, but Node's stream cannot, so the next read opens another. */
function end(error?: unknown): void {
  stream = undefined;
  reply({kind: 'end', code: error === undefined ? undefined : codeOf(error) ?? 'EIO'});
}

function open(): Socket {
  // A stream that emits its data would read ahead, and take what is meant for the shell.
  const onread: OnReadOpts = {
    buffer: new Uint8Array(BUFFER_BYTES),
    callback(count, buffer) {
      reply({kind: 'bytes', bytes: buffer.slice(0, count)});
      return false;
    },
  };
  const options = {readable: true, writable: false, onread};
  stream ??= (isatty(0) ? new ReadStream(0, options) : new Socket({fd: 0, ...options}))
      .pause().on('end', end).on('error', end);
  return stream;
}

port.on('message', (request: Request) => {
  try {
    if (request.kind === 'read') open().resume();
    else (open() as ReadStream).setRawMode(request.isRaw);
  } catch (error) {
    end(error);
  }
  if (request.kind === 'set mode') reply({kind: 'ready'});
});
reply({kind: 'ready'});
