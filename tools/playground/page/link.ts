// A link carries a whole program in its fragment, which a browser sends to no server. Every later
// release must open it: docs/playground.md has the format.

import {deflate, fromBase64, inflate, toBase64} from './packing';
import {asProgram, type Program} from './program';

export interface Shared {
  program: Program;
  /** From 1, if the link is to a step. */
  step?: number;
  /** What was typed on the way to that step. */
  input: string[];
}

const VERSION = 1;
const MOST_BYTES = 2 ** 23;
/** Firefox takes no longer address. */
const LONGEST_FRAGMENT = 1_000_000;

/** Nothing if the program is too large. */
export async function fragmentFor({program, step, input}: Shared): Promise<string | undefined> {
  const bytes = new TextEncoder().encode(JSON.stringify({...program, step, input}));
  if (bytes.length > MOST_BYTES) return undefined;
  const fragment = `#v${VERSION}=${toBase64(await deflate(bytes))}`;
  return fragment.length <= LONGEST_FRAGMENT ? fragment : undefined;
}

async function unpack(text: string): Promise<Shared | undefined> {
  const json = new TextDecoder().decode(await inflate(fromBase64(text), MOST_BYTES));
  const given = JSON.parse(json) as Record<string, unknown>;
  const program = asProgram(given);
  const {step, input = []} = given;
  if (step !== undefined && !(typeof step === 'number' && Number.isInteger(step) && step > 0)) {
    return undefined;
  }
  if (!Array.isArray(input) || !input.every((line) => typeof line === 'string')) return undefined;
  return program && {program, step, input};
}

/** Gives what to tell the user, if it cannot be opened. */
export async function readFragment(fragment: string): Promise<Shared | string> {
  // Mail programs wrap long lines, and take in the punctuation that follows a link.
  const [, version, text = ''] =
      /^#v(\d+)(?:=|%3D)([\w-]*)/i.exec(fragment.replace(/%0A|%0D|%20|\s/gi, '')) ?? [];
  if (Number(version) > VERSION) {
    return 'This link was made by a later version of the playground, and needs that to open it.';
  }
  const shared = Number(version) === VERSION ? await unpack(text).catch(() => undefined) : null;
  return shared ?? 'This link is damaged, so it was not opened. Perhaps part of it is missing.';
}
