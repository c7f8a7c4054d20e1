// What the page, its workers and the module say to each other. A worker holds one instance of the
// module, and passes each request on to answer.cc.

export interface SourceFile {
  name: string;
  text: string;
}

/** The offsets count bytes of UTF-8. */
export interface Place {
  file: string;
  begin: number;
  end: number;
}

export interface Failure {
  place: Place | null;
  message: string;
  hint: string;
}

/** A part of the program in CPS, and the expression that it stands for. */
export interface Stretch {
  text: string;
  origin: Place | null;
}

/** See interp/text/language.h. */
export interface Language {
  name: string;
  lexis: 'funclang' | 'scheme' | 'brackets' | 'none';
  comment: string;
}

/** What is done with the main file. For a prompt, it only chooses the language. */
export type Purpose = 'run' | 'step' | 'cps' | 'prompt';

export interface Outcome {
  /**
   * A run that is running or reading is suspended, and must be woken or interrupted before any
   * entry. One that is paused has been interrupted, and `:continue` resumes it.
   */
  state: 'running' | 'reading' | 'paused' | 'ready' | 'over';
  /** Where the run is, if it is suspended. */
  standing?: Standing;
  /** Waking it will only collect, which may take seconds, and will leave it as it stands. */
  collectsNext?: true;
  /** The last, if there were several. */
  failure?: Failure;
  exitStatus?: number;
  /** The page that --explore would write. */
  steps?: string;
  cps?: Stretch[];
}

export interface Standing {
  /** Such as "main.fl:3:7". */
  where: string;
  place: Place | null;
  /**
   * What it takes for the REPL to be used. A read or a prelude cannot go on after an interrupt, and
   * any other run can only from a safe point.
   */
  forEntry: 'stays' | 'moves' | 'ends';
}

export type RunRequest =
    {ask: 'begin', words: string[], purpose: Purpose} |
    {ask: 'enter', text: string} |
    {ask: 'wake' | 'interrupt'};

export type Request = RunRequest |
    {ask: 'status', seconds: number} |
    {ask: 'names'} |
    {ask: 'help' | 'open', text: string} |
    /** The worker runs this command line to its end, in place of a session. */
    {ask: 'command', words: string[]};

export interface Answers {
  begin: Outcome;
  enter: Outcome;
  wake: Outcome;
  interrupt: Outcome;
  /** Its time, memory and depth. */
  status: string;
  names: string[];
  help: string;
  open: {text: string, language: Language} | {refusal: string};
  /** The exit status. */
  command: number;
}

/** What comes with a request. */
export interface Supplies {
  /** In place of those that were given before. */
  files?: {name: string, text: string | Uint8Array}[];
  /** For standard input. An empty one is the end of it. */
  input?: string;
}

export type ToWorker = Supplies & {module?: WebAssembly.Module, request: Request};

export interface Printed {
  stream: 'output' | 'error';
  text: string;
}

export type FromWorker =
    /** If it `isCut`, so much came before these pieces that it was dropped. */
    {pieces: Printed[], isCut: boolean} |
    {answer: unknown, wantsInput: boolean} |
    {accident: string};

/** How much output is kept, by `weightOf`. */
export const MOST_OUTPUT = 120_000;

/** About what the text costs a browser to lay out, where a line is dearer than a character. */
export function weightOf(text: string): number {
  let weight = text.length;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) weight += 20;
  return weight;
}

/** The name of the file that a path leads to. There are no folders, but a name may have a slash. */
export function nameAt(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0) parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}
