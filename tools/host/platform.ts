// What the module needs of the place where it runs. host.ts gives it these as its imports, and
// nothing there knows Node, so a test or a page can be a platform too.

/** A method fails by throwing an error with a `code` such as ENOENT, as Node's own do. */
export interface File {
  readonly isTerminal: boolean;
  /** Gives 0 at the end. */
  read(into: Uint8Array): number;
  write(bytes: Uint8Array): number;
  isReadyWithin(toWrite: boolean, milliseconds: number): boolean;
  facts(): FileFacts;
  close(): void;
}

/** See interp/system/system.h. */
export interface FileFacts {
  identity: [bigint, bigint];
  isStored: boolean;
}

export interface Files {
  readonly backslashSeparates: boolean;
  isAbsolute(path: string): boolean;
  open(path: string, toWrite: boolean): File;
  remove(path: string): void;
  facts(path: string): FileFacts;
}

export type NoLine = 'ctrl-c' | 'ctrl-d' | 'hung-up';

export interface Terminal {
  /** Input, output and error. */
  readonly standardFiles: [File, File, File];
  /** Zero if it is not known. */
  columns(): number;
  editLine(prompt: string, indent: number, words: string[]): {text: string} | NoLine;
  remember(entry: string): void;
  /** Until this, Ctrl-C ends the command. */
  catchInterrupts(): void;
  /** Whether Ctrl-C has come since it was last asked. */
  takeInterrupt(): boolean;
}

export interface Platform {
  /** The first is the command's name. */
  words: string[];
  environment: Record<string, string | undefined>;
  memoryToBeHad: number;
  files: Files;
  terminal: Terminal;
  /** In zlib's format. */
  deflate(bytes: Uint8Array): Uint8Array;
}

/** An exit status, or the end that Ctrl-C makes. */
export type Ending = number | 'interrupted';

export function failure(code: string): Error {
  return Object.assign(new Error(code), {code});
}

export function codeOf(error: unknown): string | undefined {
  return (error as {code?: string}).code;
}

/** It is empty, and drops what is written to it. */
export const NOWHERE: File = {
  isTerminal: false,
  read: () => 0,
  write: (bytes) => bytes.length,
  isReadyWithin: () => true,
  facts: () => ({identity: [0n, 0n], isStored: false}),
  close: () => undefined,
};
