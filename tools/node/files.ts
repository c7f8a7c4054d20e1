// The computer's own files. Node takes each system's paths as they are.

import * as fs from 'node:fs';
import * as path from 'node:path';

import {codeOf, failure, type File, type FileFacts, type Files} from '../host/platform';
import {lazily} from './lazily';

const PROC_FILE_SYSTEM = 0x9fa0;
const PAUSE_MILLISECONDS = 5;

/** Some of Windows's disks number no file, and then its whole name must serve. */
function numberOf(name: string): bigint {
  let hash = 0n;
  for (const byte of Buffer.from(fs.realpathSync.native(name))) {
    hash = BigInt.asUintN(64, hash * 1099511628211n + BigInt(byte));
  }
  return hash;
}

export function factsOf(status: fs.BigIntStats, name?: string): FileFacts {
  const isPlain = status.isFile() || status.isDirectory();
  if (!isPlain || name === undefined) {
    return {identity: [status.dev, status.ino], isStored: isPlain};
  }
  return {
    identity: [status.dev, status.ino || numberOf(name)],
    isStored: process.platform !== 'linux' || fs.statfsSync(name).type !== PROC_FILE_SYSTEM,
  };
}

/** Node cannot wait here for a file to be ready, so we pause, and the module asks again. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function isTerminal(number: number): boolean {
  return lazily.tty().isatty(number);
}

/** Whether it never makes us wait. Node on Windows calls nothing a pipe, so that is not asked. */
export function isAlwaysReady(number: number): boolean {
  try {
    const status = fs.fstatSync(number);
    return status.isFile() || status.isDirectory() ||
        (status.isCharacterDevice() && !isTerminal(number));
  } catch {
    return false;
  }
}

export class DiskFile implements File {
  readonly isTerminal: boolean = false;
  /** A named pipe seems to have ended until its writer comes. */
  private awaitsWriter: boolean;

  constructor(protected readonly number: number, private readonly name?: string) {
    this.awaitsWriter =
        name !== undefined && fs.fstatSync(number).isFIFO() && !/^\/(dev|proc)\//.test(name);
  }

  read(into: Uint8Array): number {
    try {
      const count = fs.readSync(this.number, into);
      if (count > 0 || !this.awaitsWriter) {
        this.awaitsWriter = false;
        return count;
      }
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      this.awaitsWriter = false;
    }
    pause(PAUSE_MILLISECONDS);
    throw failure('EAGAIN');
  }

  write(bytes: Uint8Array): number {
    return fs.writeSync(this.number, bytes);
  }

  isReadyWithin: File['isReadyWithin'] = () => true;

  facts(): FileFacts {
    return factsOf(fs.fstatSync(this.number, {bigint: true}), this.name);
  }

  close(): void {
    fs.closeSync(this.number);
  }
}

export const DISK: Files = {
  backslashSeparates: path.sep === '\\',
  isAbsolute: path.isAbsolute,
  // Windows has no O_NONBLOCK, and the mask then leaves it out.
  open: (name, toWrite) => new DiskFile(
      fs.openSync(name, toWrite ? 'w' : fs.constants.O_RDONLY | fs.constants.O_NONBLOCK), name),
  remove: fs.unlinkSync,
  facts: (name) => factsOf(fs.statSync(name, {bigint: true}), name),
};
