// Reads one line at the prompt, by Node's readline. That would take all that has been typed or
// pasted, so it is handed only as much as belongs to this line.

import {EventEmitter} from 'node:events';
import type {Interface} from 'node:readline';
import type {Readable} from 'node:stream';
import type {WriteStream} from 'node:tty';

import type {NoLine} from '../host/platform';
import {lazily} from './lazily';
import type {StandardInput} from './standard_input';

const CTRL_C = '\x03';
const CTRL_D = '\x04';
const CTRL_Z = '\x1a';
const OWN_KEYS = [...Buffer.from(`\t\r\n${CTRL_C}${CTRL_D}${CTRL_Z}`)];
const MOST_LISTED = 60;
const PATIENCE_MILLISECONDS = 100;

export interface Prompt {
  prompt: string;
  indent: number;
  /** All that Tab may complete to. */
  words: string[];
}

export class LineEditor {
  private readonly keys = Object.assign(new EventEmitter(), {pause() {}, resume() {}});
  private readonly editor: Interface;
  private readonly indent: string;
  private isUntouched = true;

  /** Each call of `screen` notices a change of width. `history` has the oldest entry first. */
  constructor(
      private readonly input: StandardInput, private readonly screen: () => WriteStream,
      private readonly wanted: Prompt, history: string[]) {
    // Raw first, or keys typed on seeing the prompt would be cooked.
    input.setRaw(true);
    this.editor = lazily.readline().createInterface({
      input: this.keys as unknown as Readable, output: screen(), terminal: true,
      prompt: wanted.prompt, history: [...history].reverse(), historySize: history.length + 1,
    });
    this.editor.prompt();
    this.indent = input.held.length > 0 ? '' : ' '.repeat(wanted.indent);
    this.editor.write(this.indent);
  }

  read(): {text: string} | NoLine {
    let line;
    do {
      while (!this.input.isReadyWithin(false, PATIENCE_MILLISECONDS)) this.screen();
      line = this.takeKeys();
    } while (line === undefined);
    this.editor.write(null, {name: 'end'});
    this.editor.close();
    if (line !== 'hung-up') this.input.setRaw(false);
    this.screen().write('\n');
    return line;
  }

  /** One of our own keys, or else all before the next such. Gives the line if that ends it. */
  private takeKeys(): {text: string} | NoLine | undefined {
    const {held} = this.input;
    if (held.length === 0) return 'hung-up';
    // Whoever types their own indentation wants that, and not ours as well.
    if (this.isUntouched && ' \t'.includes(held.toString('latin1', 0, 1))) {
      this.editor.write(null, {ctrl: true, name: 'u'});
    }
    this.isUntouched = false;
    const own = held.findIndex((byte) => OWN_KEYS.includes(byte));
    // A pasted line may end as on Windows.
    const bytes = this.input.take(
        own < 0 ? held.length : own || (held.toString('latin1', 0, 2) === '\r\n' ? 2 : 1));
    const key = own === 0 ? String.fromCharCode(bytes[0]) : '';
    if (key === '\r' || key === '\n') return {text: this.editor.line};
    if (key === CTRL_C) return 'ctrl-c';
    if (key === CTRL_D && [this.indent, ''].includes(this.editor.line)) return 'ctrl-d';
    if (key === '\t') this.complete();
    else if (key === CTRL_Z) this.suspend();
    else this.keys.emit('data', bytes);
    return undefined;
  }

  private complete(): void {
    const before = this.editor.line.slice(0, this.editor.cursor);
    const start = /[^\s()[\]{}'`,"]*$/.exec(before)?.[0] ?? '';
    // A tab in pasted text has more right behind it.
    if (start === '' || this.input.held.length > 0) return this.editor.write('  ');
    const matches = [...new Set(this.wanted.words)].filter((word) => word.startsWith(start)).sort();
    if (matches.length === 0) return void this.screen().write('\x07');
    const common = [...matches[0]];
    while (!matches[matches.length - 1].startsWith(common.join(''))) common.pop();
    const rest = common.join('').slice(start.length);
    if (rest !== '' || matches.length === 1) return this.editor.write(rest);
    this.redrawAfter(() => this.screen().write(`${matches.slice(0, MOST_LISTED).join('  ')}\n`));
  }

  /** Windows has no such thing. */
  private suspend(): void {
    if (process.platform === 'win32') return;
    this.redrawAfter(() => {
      this.input.setRaw(false);
      process.kill(0, 'SIGTSTP');  // The whole job, which may include npx or a script.
      this.input.setRaw(true);
    });
  }

  /** Readline draws from as many rows up as its cursor is down, so those are left blank for it. */
  private redrawAfter(act: () => void): void {
    this.screen().write('\n');
    act();
    this.screen().write('\n'.repeat(this.editor.getCursorPos().rows));
    this.editor.prompt(true);
  }
}
