// The terminal as the worker sees it. Each use is a message to the main thread, and a wait.

import * as fs from 'node:fs';
import {receiveMessageOnPort} from 'node:worker_threads';

import {type Channel, INTERRUPTED, NEWS, type Reply, type Request} from './channel';
import {factsOf, standardFileOnDisk} from './files';
import {failure, type File, type NoLine, type Terminal} from './platform';

/** No wait is longer, so that a stalled reader or writer holds up no stop. */
const PATIENCE_MILLISECONDS = 100;

type ReplyOf<Kind> = Extract<Reply, {kind: Kind}>;

export class RemoteTerminal implements Terminal {
  readonly standardFiles: [File, File, File];
  private isReading = false;
  private input?: ReplyOf<'read'>;
  private readonly unfinishedWrites = [0, 0, 0];
  private readonly onTheWay = [0, 1, 2].map(() => new Uint8Array());
  private readonly writeErrors: (string | undefined)[] = [];
  private answer?: Reply;
  private width = 0;

  constructor(private readonly channel: Channel, areTerminals: boolean[]) {
    const file = (number: number): File => ({
      isTerminal: areTerminals[number],
      read: (into) => this.read(into),
      write: (bytes) => this.write(number, bytes),
      isReadyWithin: (toWrite, milliseconds) => toWrite ?
        this.waitToWrite(number, milliseconds) : this.hasInput(milliseconds),
      facts: () => factsOf(fs.fstatSync(number, {bigint: true})),
      close: () => undefined,
    });
    const choose = (number: number) =>
      areTerminals[number] ? file(number) : standardFileOnDisk(number) ?? file(number);
    this.standardFiles = [choose(0), choose(1), choose(2)];
  }

  columns(): number {
    return this.width;
  }

  editLine(prompt: string, indent: number, words: string[]): {text: string} | NoLine {
    const {line} = this.ask({kind: 'edit', prompt, indent, words}) as ReplyOf<'line'>;
    this.isReading = false;  // The editor has taken the keyboard from it.
    return line;
  }

  remember(entry: string): void {
    this.tell({kind: 'remember', entry});
  }

  catchInterrupts(): void {
    this.ask({kind: 'catch interrupts'});
  }

  takeInterrupt(): boolean {
    return Atomics.exchange(this.channel.cells, INTERRUPTED, 0) !== 0;
  }

  tell(request: Request): void {
    this.channel.port.postMessage(request);
  }

  private ask(request: Request): Reply | undefined {
    this.answer = undefined;
    this.tell(request);
    this.waitFor(() => this.answer !== undefined, Infinity);
    return this.answer;
  }

  private hasInput(milliseconds: number): boolean {
    if (this.input === undefined && !this.isReading) {
      this.isReading = true;
      this.tell({kind: 'read'});
      // What has already arrived takes a moment to come round.
      milliseconds = Math.max(milliseconds, PATIENCE_MILLISECONDS / 10);
    }
    return this.waitFor(() => this.input !== undefined, milliseconds);
  }

  private read(into: Uint8Array): number {
    this.hasInput(PATIENCE_MILLISECONDS);
    const {input} = this;
    if (input === undefined) throw failure('EAGAIN');
    const taken = input.bytes.subarray(0, into.length);
    into.set(taken);
    input.bytes = input.bytes.subarray(taken.length);
    if (input.bytes.length === 0) this.input = undefined;
    if (input.code !== undefined) throw failure(input.code);
    return taken.length;
  }

  /**
   * After EAGAIN the bytes are still on their way. They count as written when the caller comes
   * back with them, unless it has given them up.
   */
  private write(file: number, bytes: Uint8Array): number {
    const shared = Math.min(this.onTheWay[file].length, bytes.length);
    if (shared === 0 || Buffer.compare(bytes.subarray(0, shared),
        this.onTheWay[file].subarray(0, shared)) !== 0) {
      this.onTheWay[file] = bytes.slice();
      this.unfinishedWrites[file]++;
      this.tell({kind: 'write', file, bytes: this.onTheWay[file]});
    }
    if (!this.waitToWrite(file, PATIENCE_MILLISECONDS)) throw failure('EAGAIN');
    const written = Math.min(this.onTheWay[file].length, bytes.length);
    this.onTheWay[file] = this.onTheWay[file].subarray(written);
    const code = this.writeErrors[file];
    if (code !== undefined) throw failure(code);
    return written;
  }

  private waitToWrite(file: number, milliseconds: number): boolean {
    return this.waitFor(() => this.unfinishedWrites[file] === 0, milliseconds);
  }

  private waitFor(holds: () => boolean, milliseconds: number): boolean {
    const {port, cells} = this.channel;
    for (const end = performance.now() + milliseconds; ;) {
      const news = Atomics.load(cells, NEWS);
      for (let next; (next = receiveMessageOnPort(port));) this.take(next.message as Reply);
      const left = end - performance.now();
      if (holds() || left <= 0) return holds();
      Atomics.wait(cells, NEWS, news, left);
    }
  }

  private take(reply: Reply): void {
    if (reply.kind === 'read') {
      this.isReading = false;
      this.input = reply;
    } else if (reply.kind === 'written') {
      this.unfinishedWrites[reply.file]--;
      this.writeErrors[reply.file] = reply.code;
      this.width = reply.columns;
    } else {
      this.answer = reply;
    }
  }
}
