// ~/.funclang_history, in the format of libedit, which the native command uses. After a header,
// each line is an entry, with white space and backslashes escaped.

import * as fs from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';

const HEADER = '_HiStOrY_V2_';
const MOST_ENTRIES = 1000;

function escaped(entry: string): string {
  return entry.replace(/[\0- \\\x7f]/g, (c) => `\\${c.charCodeAt(0).toString(8).padStart(3, '0')}`);
}

/** The line is bytes. `\^A` is a control character, and an M sets the top bit. */
function unescaped(line: string): string {
  const bytes = line.replace(/\\(?:([0-7]{1,3})|(M?)([-^])(.)|\\)/g,
      (_, octal?: string, meta?: string, how?: string, c?: string) => {
        if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
        if (c === undefined) return '\\';
        return String.fromCharCode((c.charCodeAt(0) ^ (how === '^' ? 64 : 0)) | (meta ? 128 : 0));
      });
  return Buffer.from(bytes, 'latin1').toString();
}

/** A home that cannot be read or written costs only the history. */
export class History {
  /** The oldest first. */
  entries: string[] = [];

  constructor() {
    try {
      const [header, ...lines] = fs.readFileSync(this.file, 'latin1').split(/\r?\n/);
      if (header === HEADER) this.entries = lines.filter((line) => line !== '').map(unescaped);
    } catch {
      // It starts empty.
    }
  }

  add(entry: string): void {
    if (entry !== this.entries.at(-1)) this.entries = [...this.entries, entry].slice(-MOST_ENTRIES);
    try {
      fs.writeFileSync(this.file, [HEADER, ...this.entries.map(escaped), ''].join('\n'),
          {mode: 0o600});
    } catch {
      // It lasts for this run.
    }
  }

  private get file(): string {
    return join(homedir(), '.funclang_history');
  }
}
