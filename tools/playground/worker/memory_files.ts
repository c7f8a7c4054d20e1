// The program's files, as the module sees them. What it writes lasts only as long as the worker,
// and never changes the user's text.

import {failure, type File, type FileFacts, type Files, NOWHERE} from '../../host/platform';
import {nameAt, type Supplies} from '../protocol';

const MOST_BYTES_WRITTEN = 16 * 2 ** 20;
/** What a file, or one write to it, is taken to cost beyond its bytes. */
const OVERHEAD = 64;

export class MemoryFiles implements Files {
  readonly backslashSeparates = false;
  private supplied = new Map<string, Uint8Array[]>();
  /** These hide the supplied ones. Null is a file that has been removed. */
  private readonly written = new Map<string, Uint8Array[] | null>();
  private readonly numbers = new Map<string, bigint>();
  private room = MOST_BYTES_WRITTEN;

  supply(files: NonNullable<Supplies['files']>): void {
    this.supplied = new Map(files.map(({name, text}) =>
      [nameAt(name), [typeof text === 'string' ? new TextEncoder().encode(text) : text]]));
  }

  isAbsolute(path: string): boolean {
    return path.startsWith('/');
  }

  facts(path: string): FileFacts {
    const name = nameAt(path);
    this.partsOf(name);
    const number = this.numbers.get(name) ?? BigInt(this.numbers.size);
    this.numbers.set(name, number);
    return {identity: [1n, number], isStored: true};
  }

  remove(path: string): void {
    this.partsOf(nameAt(path));
    this.written.set(nameAt(path), null);
  }

  open(path: string, toWrite: boolean): File {
    const name = nameAt(path);
    if (toWrite) {
      this.spend(name.length);
      this.written.set(name, []);
    }
    const parts = this.partsOf(name);
    const facts = this.facts(name);
    const write = (bytes: Uint8Array) => {
      this.spend(bytes.length);
      if (bytes.length > 0) parts.push(bytes.slice());
      return bytes.length;
    };
    let index = 0;
    let offset = 0;
    const read = (into: Uint8Array) => {
      const bytes = parts.at(index)?.subarray(offset, offset + into.length) ?? new Uint8Array();
      into.set(bytes);
      offset += bytes.length;
      if (offset === parts.at(index)?.length) [index, offset] = [index + 1, 0];
      return bytes.length;
    };
    return {...NOWHERE, facts: () => facts, read, write};
  }

  private partsOf(name: string): Uint8Array[] {
    const parts = (this.written.has(name) ? this.written : this.supplied).get(name);
    if (!parts) throw failure('ENOENT');
    return parts;
  }

  private spend(bytes: number): void {
    if (bytes + OVERHEAD > this.room) throw failure('ENOSPC');
    this.room -= bytes + OVERHEAD;
  }
}
