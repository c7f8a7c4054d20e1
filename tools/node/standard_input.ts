// A standard input that may keep us waiting: a pipe or a terminal. The program and the line editor
// share it. This is the main thread's side of channel.ts.

import {fstatSync} from 'node:fs';
import {join} from 'node:path';

import {failure, type File, type FileFacts} from '../host/platform';
import type {Channel, Reply, Request} from './channel';
import {factsOf, isTerminal} from './files';
import {lazily} from './lazily';

// In milliseconds. What has already arrived takes a moment to come round.
const ROUND_TRIP = 10;
const LONGEST_WAIT = 20_000;

export class StandardInput implements File {
  readonly isTerminal = isTerminal(0);
  /** What has been read, and not yet taken. */
  held: Buffer = Buffer.alloc(0);
  private end?: {code?: string};
  private channel?: Channel;
  private isReady = false;
  private isReading = false;

  /** Starts the thread. That takes as long as starting Node did, so most runs do without. */
  prepare(): Channel {
    if (this.channel !== undefined) return this.channel;
    const {MessageChannel, Worker} = lazily.threads();
    const {port1, port2} = new MessageChannel();
    const replies = new Int32Array(new SharedArrayBuffer(4));
    new Worker(join(__dirname, 'worker.js'), {
      workerData: {port: port2, replies}, transferList: [port2], stdout: true, stderr: true,
    });
    return this.channel = {port: port1, replies};
  }

  isReadyWithin(_toWrite: boolean, milliseconds: number): boolean {
    const hasNews = () => this.held.length > 0 || this.end !== undefined;
    if (hasNews()) return true;
    if (this.isReading) return this.waitFor(hasNews, milliseconds);
    this.isReading = true;
    this.send({kind: 'read'});
    return this.waitFor(hasNews, Math.max(milliseconds, ROUND_TRIP));
  }

  read(into: Uint8Array): number {
    if (!this.isReadyWithin(false, 0)) throw failure('EAGAIN');
    if (this.held.length > 0) {
      const bytes = this.take(into.length);
      into.set(bytes);
      return bytes.length;
    }
    const code = this.end?.code;
    if (this.isTerminal) this.end = undefined;
    if (code !== undefined) throw failure(code);
    return 0;
  }

  take(most: number): Buffer {
    const bytes = this.held.subarray(0, most);
    this.held = this.held.subarray(bytes.length);
    return bytes;
  }

  setRaw(isRaw: boolean): void {
    this.send({kind: 'set mode', isRaw});
    this.isReady = false;
    this.waitFor(() => this.isReady, LONGEST_WAIT);
  }

  write(): number {
    throw failure('EBADF');
  }

  facts(): FileFacts {
    return factsOf(fstatSync(0, {bigint: true}));
  }

  close(): void {}

  private send(request: Request): void {
    if (!this.waitFor(() => this.isReady, LONGEST_WAIT)) {
      throw new Error('the thread that reads the input does not answer');
    }
    this.prepare().port.postMessage(request);
  }

  private waitFor(holds: () => boolean, milliseconds: number): boolean {
    const {port, replies} = this.prepare();
    const {receiveMessageOnPort} = lazily.threads();
    for (const end = performance.now() + milliseconds; ;) {
      const count = Atomics.load(replies, 0);
      for (let next; (next = receiveMessageOnPort(port));) this.note(next.message as Reply);
      const left = end - performance.now();
      if (holds() || left <= 0) return holds();
      Atomics.wait(replies, 0, count, left);
    }
  }

  private note(reply: Reply): void {
    if (reply.kind === 'ready') {
      this.isReady = true;
      return;
    }
    this.isReading = false;
    if (reply.kind === 'end') this.end = reply;
    else this.held = Buffer.concat([this.held, reply.bytes]);
  }
}
