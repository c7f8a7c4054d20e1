// What build.ts puts in the page from the rest of the project, as JSON.

import type {Program} from './page/program';

export interface Example {
  title: string;
  program: Program;
}

export interface Contents {
  /** By heading. A newcomer sees the very first. */
  examples: Record<string, Example[]>;
  /** The HTML of each page of docs/, by the name of its file. */
  manual: Record<string, string>;
}
