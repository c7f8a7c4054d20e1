// Standard input, which the program and the line editor share. It reads only while one of them
// is waiting.

import type {Readable} from 'node:stream';
import * as tty from 'node:tty';

/** No bytes are the end of the input, or else the failure that `code` names. */
type Taker = (bytes: Buffer, code?: string) => void;

export class StandardInput {
  private stream?: Readable;
  private held = Buffer.alloc(0);
  private end?: {code?: string};
  private taker?: Taker;

  /** Gives it what comes next. Any earlier taker is forgotten. */
  take(taker: Taker): void {
    this.taker = taker;
    if (this.held.length > 0 || this.end !== undefined) return this.deliver();
    this.open().resume();
  }

  /** For the next taker. */
  putBack(bytes: Buffer): void {
    this.held = Buffer.concat([bytes, this.held]);
  }

  get hasMore(): boolean {
    return this.held.length > 0;
  }

  /** Whether a terminal gives each key as it comes, or lets a whole line be typed first. */
  setRaw(isRaw: boolean): void {
    (this.open() as tty.ReadStream).setRawMode(isRaw);
  }

  private open(): Readable {
    if (this.stream !== undefined) return this.stream;
    this.stream = tty.isatty(0) ? new tty.ReadStream(0) : process.stdin;
    const note = (end: {code?: string}) => {
      this.end = end;
      this.deliver();
    };
    return this.stream.pause().on('data', (bytes: Buffer) => {
      this.held = Buffer.concat([this.held, bytes]);
      this.stream?.pause();
      this.deliver();
    }).on('end', () => note({})).on('error', note);
  }

  private deliver(): void {
    const {taker, held, end} = this;
    if (taker === undefined) return;
    this.taker = undefined;
    this.held = Buffer.alloc(0);
    // A terminal can go on after Ctrl-D, but Node's stream cannot.
    if (held.length === 0 && tty.isatty(0)) this.stream = this.end = undefined;
    taker(held, held.length === 0 ? end?.code : undefined);
  }
}
