// Reads one line at the prompt, by Node's readline. That would take all that has been typed or
// pasted, so it is handed only as much as belongs to this line.

import {EventEmitter} from 'node:events';
import {createInterface, type Interface} from 'node:readline';
import type {Readable} from 'node:stream';

import type {NoLine} from './platform';
import type {StandardInput} from './standard_input';

const CTRL_C = '\x03';
const CTRL_D = '\x04';
const CTRL_Z = '\x1a';
const OWN_KEYS = [...Buffer.from(`\t\r\n${CTRL_C}${CTRL_D}${CTRL_Z}`)];
const MOST_LISTED = 60;

export interface Prompt {
  prompt: string;
  indent: number;
  /** All that Tab may complete to. */
  words: string[];
}

export class LineEditor {
  private readonly screen = process.stdout.isTTY ? process.stdout : process.stderr;
  private readonly keys = Object.assign(new EventEmitter(), {pause() {}, resume() {}});
  private readonly editor: Interface;
  private readonly indent: string;

  /** `history` has the oldest entry first. */
  constructor(
      private readonly input: StandardInput, private readonly wanted: Prompt, history: string[],
      private readonly done: (line: {text: string} | NoLine) => void) {
    // Raw first, or keys typed on seeing the prompt would be cooked.
    input.setRaw(true);
    this.editor = createInterface({
      input: this.keys as unknown as Readable, output: this.screen, terminal: true,
      prompt: wanted.prompt, history: [...history].reverse(), historySize: history.length + 1,
    });
    this.editor.prompt();
    this.indent = input.hasMore ? '' : ' '.repeat(wanted.indent);
    this.editor.write(this.indent);
    this.awaitKeys();
  }

  private awaitKeys(): void {
    this.input.take((bytes) => {
      if (bytes.length === 0) return this.finish('hung-up');
      const own = bytes.findIndex((byte) => OWN_KEYS.includes(byte));
      // A pasted line may end as on Windows.
      const size = own < 0 ? bytes.length : own || (bytes.indexOf('\r\n') === 0 ? 2 : 1);
      this.input.putBack(bytes.subarray(size));
      const key = own === 0 ? String.fromCharCode(bytes[0]) : '';
      if (key === '\r' || key === '\n') return this.finish({text: this.editor.line});
      if (key === CTRL_C) return this.finish('ctrl-c');
      if (key === CTRL_D && [this.indent, ''].includes(this.editor.line)) {
        return this.finish('ctrl-d');
      }
      if (key === '\t') this.complete();
      else if (key === CTRL_Z) this.suspend();
      else this.keys.emit('data', bytes.subarray(0, size));
      // Not by a call, which would nest once for each key of a long paste.
      queueMicrotask(() => this.awaitKeys());
    });
  }

  private finish(line: {text: string} | NoLine): void {
    this.editor.write(null, {name: 'end'});
    this.editor.close();
    if (line !== 'hung-up') this.input.setRaw(false);
    this.screen.write('\n', () => this.done(line));
  }

  private complete(): void {
    const before = this.editor.line.slice(0, this.editor.cursor);
    const start = /[^\s()[\]{}'`,"]*$/.exec(before)?.[0] ?? '';
    // A tab in pasted text has more right behind it.
    if (start === '' || this.input.hasMore) return this.editor.write('  ');
    const matches = [...new Set(this.wanted.words)].filter((word) => word.startsWith(start)).sort();
    if (matches.length === 0) return void this.screen.write('\x07');
    const common = [...matches[0]];
    while (!matches[matches.length - 1].startsWith(common.join(''))) common.pop();
    const rest = common.join('').slice(start.length);
    if (rest !== '' || matches.length === 1) return this.editor.write(rest);
    this.redrawAfter(() => this.screen.write(`${matches.slice(0, MOST_LISTED).join('  ')}\n`));
  }

  /** Windows has no such thing. */
  private suspend(): void {
    if (process.platform === 'win32') return;
    this.redrawAfter(() => {
      this.input.setRaw(false);
      process.kill(process.pid, 'SIGTSTP');
      this.input.setRaw(true);
    });
  }

  /** Readline draws from as many rows up as its cursor is down, so those are left blank for it. */
  private redrawAfter(act: () => void): void {
    this.screen.write('\n');
    act();
    this.screen.write('\n'.repeat(this.editor.getCursorPos().rows));
    this.editor.prompt(true);
  }
}
