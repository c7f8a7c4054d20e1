// Keeps the user's programs in the browser, each under a key of its own, at every change. Every
// later release must open them: docs/playground.md has the format.
//
// A tab writes to a key only while that holds what the tab last saw there. Once another tab has
// written, it moves to a new key, so each keeps its own text.

import {asProgram, type Program} from './program';

export interface Kept {
  key: string;
  json: string;
  program: Program;
  /** In milliseconds since 1970. */
  changed: number;
  /** If it began as a link, a mark by which that link is known again. */
  link?: string;
}

const VERSION = 1;
const PREFIX = 'funclang.program.';
// These two are in the storage that a tab has to itself, and keeps over a reload.
const KEY_SHOWN = 'funclang.shown';
const KEY_WRITTEN = 'funclang.written';

const REFUSED = 'This browser is refusing to keep your work, so it will be lost when the page ' +
    'closes. Save it from Files.';
const UNREADABLE = 'Some work in this browser is damaged, or is from a later version of the ' +
    'playground. It has been left as it is.';
const DELETED = 'Another tab has deleted this program. It will be kept again if you change it.';
const FORKED = 'Another tab has changed this program. Each tab now has its own copy, and Files ' +
    'lists both.';

function read(key: string): Kept | undefined {
  const json = localStorage.getItem(key) ?? '';
  try {
    const given = JSON.parse(json) as Record<string, unknown>;
    const program = given.version === VERSION ? asProgram(given) : undefined;
    const link = typeof given.link === 'string' ? given.link : undefined;
    return program && {key, json, program, changed: Number(given.changed) || 0, link};
  } catch {
    return undefined;
  }
}

export class Store {
  /** What this tab is showing, as it was last kept. A link or an example is not, until changed. */
  private own?: {key: string, json: string};
  private link?: string;
  private isRefused = false;

  constructor(private readonly tell: (notice: string) => void) {
    addEventListener('storage', ({key, newValue}) => {
      const {own} = this;
      if (own === undefined || key !== own.key) return;
      if (newValue === null) return this.tell(DELETED);
      // A tab that has only looked has nothing of its own to lose.
      if (sessionStorage.getItem(KEY_WRITTEN) === key) this.write(own.json);
    });
  }

  get ownKey(): string | undefined {
    return this.own?.key;
  }

  /** The latest first. */
  list(): Kept[] {
    return this.attempt(() => {
      const all = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map(read);
      if (all.includes(undefined)) this.tell(UNREADABLE);
      return all.filter((kept) => kept !== undefined).sort((a, b) => b.changed - a.changed);
    }) ?? [];
  }

  /** What this tab had before a reload, or else the latest. */
  last(): Kept | undefined {
    const all = this.list();
    const ownKey = this.attempt(() => sessionStorage.getItem(KEY_SHOWN));
    return all.find(({key}) => key === ownKey) ?? all.at(0);
  }

  /** Says what the tab now shows. With none, the next change is kept as a new program. */
  turnTo(own?: {key: string, json: string}, link?: string): void {
    this.own = own;
    this.link = link;
    this.attempt(() => sessionStorage.setItem(KEY_SHOWN, own?.key ?? ''));
  }

  /** False if it is refused. */
  keep(program: Program): boolean {
    const {link} = this;
    return this.write(JSON.stringify({version: VERSION, changed: Date.now(), link, ...program}));
  }

  forget({key}: Kept): void {
    this.attempt(() => localStorage.removeItem(key));
  }

  private write(json: string): boolean {
    const isKept = this.attempt(() => {
      const {own} = this;
      const isTaken = own !== undefined && (localStorage.getItem(own.key) ?? own.json) !== own.json;
      const key = own === undefined || isTaken ?
          PREFIX + crypto.getRandomValues(new Uint32Array(2)).join('-') : own.key;
      localStorage.setItem(key, json);
      if (isTaken) this.tell(FORKED);
      this.turnTo({key, json}, this.link);
      sessionStorage.setItem(KEY_WRITTEN, key);
      return true;
    });
    this.isRefused = !isKept;
    return !this.isRefused;
  }

  /** The user is told once, and not at every key that they press. */
  private attempt<T>(act: () => T): T | undefined {
    try {
      return act();
    } catch {
      if (!this.isRefused) this.tell(REFUSED);
      this.isRefused = true;
      return undefined;
    }
  }
}
