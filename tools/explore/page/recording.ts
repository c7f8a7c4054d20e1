// Reads the recording that is in the page. interp/record/recording.h says what its parts mean.

const EVENTS = [
  'plain', 'call', 'tail-call', 'return', 'capture', 'abort', 'resume', 'raise', 'error', 'end',
] as const;
const NODE_KINDS = ['root', 'call', 'mark', 'library', 'left-out'] as const;

export type StepEvent = typeof EVENTS[number];
export const ROOT = 0;
export const NONE = -1;

export interface SourceFile { name: string; text: string; firstLine: number }
export interface FrameNode { parent: number; kind: typeof NODE_KINDS[number]; frames: number }
export interface Capture { step: number; name: string; top: number; prompt: number }
export interface Change { step: number; text: string }

export interface Step {
  event: StepEvent;
  file: number;
  begin: number;
  end: number;
  sentence: string;
  node: number;
  scope: string;
  depth: number;
  capture: number;
  value: string;
}

export interface Look {
  step: number;
  node: number;
  before: string;
  after: string;
  detail: string;
  lineBefore: string;
  lineAfter: string;
  lineComment: string;
  nextLine: number;
}

export interface Recording {
  files: SourceFile[];
  steps: Step[];
  nodes: FrameNode[];
  looks: Look[];
  captures: Capture[];
  globals: Change[];
  output: Change[];
  report: string;
  cutShort: boolean;
}

type Tables = Record<'steps' | 'nodes' | 'looks' | 'captures' | 'globals' | 'output', number[]>;
type Stored = Tables & Pick<Recording, 'files' | 'report' | 'cutShort'> & {texts: string[]};

async function unpack(base64: string): Promise<Stored> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(inflated).json();
}

export async function readRecording(base64: string): Promise<Recording> {
  const stored = await unpack(base64);
  // `make` takes the cells of one row, in order.
  function rows<T>(cells: number[], make: (number: () => number, text: () => string) => T): T[] {
    const made: T[] = [];
    let at = 0;
    const number = () => cells[at++];
    const text = () => stored.texts[number()];
    while (at < cells.length) made.push(make(number, text));
    return made;
  }
  const changes = (cells: number[]) => rows(cells, (n, t) => ({step: n(), text: t()}));
  return {
    files: stored.files,
    report: stored.report,
    cutShort: stored.cutShort,
    steps: rows(stored.steps, (n, t) => ({
      event: EVENTS[n()], file: n(), begin: n(), end: n(), sentence: t(), node: n(), scope: t(),
      depth: n(), capture: n(), value: t(),
    })),
    nodes: rows(stored.nodes, (n) => ({parent: n(), kind: NODE_KINDS[n()], frames: n()})),
    looks: rows(stored.looks, (n, t) => ({
      step: n(), node: n(), before: t(), after: t(), detail: t(), lineBefore: t(), lineAfter: t(),
      lineComment: t(), nextLine: n(),
    })),
    captures: rows(stored.captures, (n, t) => ({step: n(), name: t(), top: n(), prompt: n()})),
    globals: changes(stored.globals),
    output: changes(stored.output),
  };
}
