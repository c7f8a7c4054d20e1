// The part of WASI that the C library uses: arguments, clocks, and files that are already open.
// Node's own is marked experimental, and can neither wait with a limit nor take a Windows path.

import type {Memory} from './memory';
import {codeOf, failure, type File, type Platform} from './platform';

const ERRNO: Record<string, number> = {
  EACCES: 2, EAGAIN: 6, EBADF: 8, EBUSY: 10, EDQUOT: 19, EEXIST: 20, EFBIG: 22, EINTR: 27,
  EINVAL: 28, EIO: 29, EISDIR: 31, ELOOP: 32, EMFILE: 33, ENAMETOOLONG: 37, ENFILE: 41, ENOENT: 44,
  ENOMEM: 48, ENOSPC: 51, ENOTDIR: 54, ENXIO: 60, EPERM: 63, EPIPE: 64, EROFS: 69, ESPIPE: 70,
};
const CHARACTER_DEVICE = 2;
const REAL_TIME = 0;

/** Gives what `act` does, or else minus the errno of its failure. */
export function orErrno(act: () => number): number {
  try {
    return act();
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) throw error;
    return -(ERRNO[code] ?? ERRNO.EIO);
  }
}

/** The open files, by number. */
export class OpenFiles {
  constructor(public all: (File | undefined)[]) {}

  get(number: number): File {
    const file = this.all[number];
    if (file === undefined) throw failure('EBADF');
    return file;
  }

  add(file: File): number {
    const free = this.all.indexOf(undefined);
    const number = free >= 0 ? free : this.all.length;
    this.all[number] = file;
    return number;
  }
}

/** Thrown through the module, when it exits. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

export function wasiImports(platform: Platform, memory: () => Memory, files: OpenFiles) {
  const attempt = (act: () => void) => -orErrno(() => (act(), 0));

  /** One pair of calls gives the size of a list of strings, and then the list. */
  function strings(all: string[]) {
    const encoded = all.map((text) => new TextEncoder().encode(`${text}\0`));
    const sizes = (count: number, bytes: number) => attempt(() => {
      memory().set32(count, encoded.length);
      memory().set32(bytes, encoded.reduce((sum, {length}) => sum + length, 0));
    });
    const copy = (pointers: number, place: number) => attempt(() => {
      for (const [index, bytes] of encoded.entries()) {
        memory().set32(pointers + 4 * index, place);
        memory().bytes(place, bytes.length).set(bytes);
        place += bytes.length;
      }
    });
    return [sizes, copy];
  }

  /** Moves some of the first buffer that is not empty. The C library asks again for the rest. */
  function transfer(move: (file: File, bytes: Uint8Array) => number) {
    return (file: number, buffers: number, count: number, moved: number) => attempt(() => {
      while (count-- > 1 && memory().get32(buffers + 4) === 0) buffers += 8;
      const bytes = memory().bytes(memory().get32(buffers), memory().get32(buffers + 4));
      memory().set32(moved, move(files.get(file), bytes));
    });
  }

  const [args_sizes_get, args_get] = strings(platform.words);
  const [environ_sizes_get, environ_get] =
      strings(Object.entries(platform.environment).map(([name, value]) => `${name}=${value}`));
  return {
    args_sizes_get, args_get, environ_sizes_get, environ_get,
    clock_time_get: (clock: number, _precision: bigint, place: number) => attempt(() => {
      const milliseconds = performance.now() + (clock === REAL_TIME ? performance.timeOrigin : 0);
      memory().set64(place, BigInt(Math.round(milliseconds * 1e6)));
    }),
    random_get: (place: number, size: number) => attempt(() => {
      memory().bytes(place, size).set(crypto.getRandomValues(new Uint8Array(size)));
    }),
    fd_read: transfer((file, bytes) => file.read(bytes)),
    fd_write: transfer((file, bytes) => file.write(bytes)),
    fd_close: (number: number) => attempt(() => {
      const file = files.get(number);
      files.all[number] = undefined;
      file.close();
    }),
    fd_fdstat_get: (file: number, place: number) => attempt(() => {
      memory().bytes(place, 24).fill(0)[0] = files.get(file).isTerminal ? CHARACTER_DEVICE : 0;
    }),
    fd_seek: () => ERRNO.ESPIPE,
    // No folder is opened beforehand, since paths go to the host.
    fd_prestat_get: () => ERRNO.EBADF,
    fd_prestat_dir_name: () => ERRNO.EBADF,
    fd_fdstat_set_flags: () => ERRNO.EINVAL,
    path_filestat_get: () => ERRNO.EBADF,
    proc_exit(status: number) {
      throw new Exit(status);
    },
  };
}
