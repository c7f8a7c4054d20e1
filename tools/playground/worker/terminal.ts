// The standard files of a program in the page.

import {type File, NOWHERE, type Terminal} from '../../host/platform';
import type {Printed} from '../protocol';
import type {Printer} from './printer';

/** The rest is written by the next call, so no piece of output is longer. */
const MOST_WRITTEN = 4096;

export class PageTerminal implements Terminal {
  readonly standardFiles: [File, File, File];
  private readonly typed: Uint8Array[] = [];
  private wantsInput = false;

  /** A session has a person to read and type, and a command that runs to its end has not. */
  constructor(private readonly printer: Printer, private readonly isSession: boolean) {
    this.standardFiles =
        [isSession ? this.keyboard() : NOWHERE, this.screen('output'), this.screen('error')];
  }

  type(text: string): void {
    this.typed.push(new TextEncoder().encode(text));
  }

  /** Whether the program has looked for input and found none, since this was last asked. */
  takeWantOfInput(): boolean {
    const {wantsInput} = this;
    this.wantsInput = false;
    return wantsInput;
  }

  columns = () => 0;
  editLine = () => 'hung-up' as const;
  remember = () => undefined;
  catchInterrupts = () => undefined;
  takeInterrupt = () => false;

  private keyboard(): File {
    const isReadyWithin = () => {
      this.wantsInput = this.typed.length === 0;
      return !this.wantsInput;
    };
    const read = (into: Uint8Array) => {
      const bytes = this.typed.shift() ?? new Uint8Array();
      if (bytes.length > into.length) this.typed.unshift(bytes.subarray(into.length));
      into.set(bytes.subarray(0, into.length));
      return Math.min(bytes.length, into.length);
    };
    return {...NOWHERE, isTerminal: true, isReadyWithin, read};
  }

  private screen(stream: Printed['stream']): File {
    const decoder = new TextDecoder('utf-8', {ignoreBOM: true});
    const write = (bytes: Uint8Array) => {
      const some = bytes.subarray(0, MOST_WRITTEN);
      this.printer.print(stream, decoder.decode(some, {stream: true}));
      return some.length;
    };
    return {...NOWHERE, isTerminal: this.isSession, write};
  }
}
