// The process's standard files, its prompt and its Ctrl-C.

import type {WriteStream} from 'node:tty';

import {codeOf, failure, type File, type NoLine, type Terminal} from '../host/platform';
import {DiskFile, isAlwaysReady, isTerminal, pause} from './files';
import {History} from './history';
import {catchInterrupts, takeInterrupt} from './interrupts';
import {LineEditor} from './line_editor';
import type {StandardInput} from './standard_input';

const PAUSE_MILLISECONDS = 1;

/** Node would learn of a new width in its event loop, so it is made to look. */
function measured(screen: WriteStream): WriteStream {
  if (screen.isTTY) (screen as {_refreshSize?(): void})._refreshSize?.();
  return screen;
}

/** A standard output or error that is a terminal or a pipe. */
class StandardOutput extends DiskFile {
  override readonly isTerminal: boolean = isTerminal(this.number);
  private refusedSince?: number;

  override write(bytes: Uint8Array): number {
    try {
      const count = this.writeNow(bytes);
      this.refusedSince = undefined;
      return count;
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') {
        this.refusedSince ??= performance.now();
        pause(PAUSE_MILLISECONDS);
      }
      // Windows has its own names for a pipe whose reader has gone.
      throw /^(EOF|ECONNRESET)$/.test(codeOf(error) ?? '') ? failure('EPIPE') : error;
    }
  }

  /** Only a write can tell. So it says to try one, until they have been refused for so long. */
  override isReadyWithin = (_toWrite: boolean, milliseconds: number) => {
    if (performance.now() < (this.refusedSince ?? Infinity) + milliseconds) return true;
    this.refusedSince = undefined;
    return false;
  };

  private writeNow(bytes: Uint8Array): number {
    // A pipe needs this too: Node makes it non-blocking when its stream is first asked for.
    const stream = this.number === 1 ? process.stdout : process.stderr;
    if (!this.isTerminal) return super.write(bytes);
    // Only the stream can write Unicode to Windows's console.
    stream.write(bytes.slice());
    if (stream.errored !== null) throw stream.errored;
    return bytes.length;
  }
}

export class NodeTerminal implements Terminal {
  readonly standardFiles: [File, File, File];
  readonly catchInterrupts = catchInterrupts;
  private history?: History;

  constructor(private readonly input: StandardInput) {
    const output = (number: number) =>
      isAlwaysReady(number) ? new DiskFile(number) : new StandardOutput(number);
    this.standardFiles = [isAlwaysReady(0) ? new DiskFile(0) : input, output(1), output(2)];
  }

  /** At Ctrl-C a terminal drops what was typed ahead, so we drop the part that we hold. */
  takeInterrupt(): boolean {
    const hasCome = takeInterrupt();
    if (hasCome && this.input.isTerminal) this.input.take(Infinity);
    return hasCome;
  }

  columns(): number {
    return measured(process.stderr).columns ?? 0;
  }

  editLine(prompt: string, indent: number, words: string[]): {text: string} | NoLine {
    this.history ??= new History();
    const screen = () => measured(isTerminal(1) ? process.stdout : process.stderr);
    return new LineEditor(this.input, screen, {prompt, indent, words}, this.history.entries).read();
  }

  remember(entry: string): void {
    this.history?.add(entry);
  }
}
