// Reads the recording that is in the page. interp/record/recording.h says what its parts mean,
// and ../json.h how they are written.

const EVENTS = [
  'plain', 'call', 'tail-call', 'return', 'capture', 'abort', 'resume', 'raise', 'error', 'end',
] as const;
const NODE_KINDS = ['root', 'call', 'mark', 'library', 'left-out'] as const;
const SHAPES = ['pair', 'vector', 'box', 'record', 'closure', 'variable', 'text'] as const;

export type StepEvent = typeof EVENTS[number];
export type Shape = typeof SHAPES[number];
export const ROOT = 0;
export const NONE = -1;

export interface SourceFile { name: string; text: string; firstLine: number }
export interface FrameNode { parent: number; kind: typeof NODE_KINDS[number]; frames: number }
export interface Capture { step: number; name: string; top: number; prompt: number }
export interface Datum { text: string; object: number }
export interface Field { name: string; value: Datum }
export interface GlobalChange { step: number; global: number; binding: number }
export interface Output { step: number; text: string; isReport: boolean }

export interface Step {
  event: StepEvent;
  file: number;
  begin: number;
  end: number;
  inHand: string;
  value: Datum;
  narration: string;
  sentence: string;
  node: number;
  scope: number;
  era: number;
  capture: number;
  // How many steps ahead, or 0 if there is none.
  over: number;
  out: number;
}

export interface Look {
  step: number;
  node: number;
  era: number;
  before: string;
  after: string;
  detail: string;
  lineBefore: string;
  lineAfter: string;
  lineComment: string;
  nextLine: number;
}

export interface Binding {
  name: string;
  value: Datum;
  captured: string;
  capture: number;
  isPlain: boolean;
  outer: number;
}

export interface Version {
  step: number;
  object: number;
  shape: Shape;
  label: string;
  fieldCount: number;
  fieldsLeftOut: number;
}

// A long table, whose rows are made only when they are asked for.
export interface Table<T> { length: number; at(index: number): T }

export interface Recording {
  files: SourceFile[];
  steps: Step[];
  nodes: FrameNode[];
  looks: Look[];
  captures: Capture[];
  globals: GlobalChange[];
  output: Output[];
  bindings: Table<Binding>;
  versions: Table<Version>;
  fields: Table<Field>;
  openingSteps: number;
  cutShort: boolean;
}

type Whole = 'files' | 'openingSteps' | 'cutShort';
type Stored =
    Pick<Recording, Whole> & Record<Exclude<keyof Recording, Whole>, number[]> & {texts: string[]};
// It takes the cells of one row, in order.
type RowMaker<T> = (number: () => number, text: () => string) => T;

async function unpack(base64: string): Promise<Stored> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(inflated).json();
}

export async function readRecording(base64: string): Promise<Recording> {
  const stored = await unpack(base64);
  function table<T>(cells: number[], make: RowMaker<T>): Table<T> {
    let columns = 0;
    make(() => ++columns, () => String(++columns));
    for (let i = columns; i < cells.length; i++) cells[i] += cells[i - columns];
    let at = 0;
    const number = () => cells[at++];
    const text = () => stored.texts[number()];
    return {
      length: cells.length / columns,
      at(index) {
        at = index * columns;
        return make(number, text);
      },
    };
  }
  function rows<T>(cells: number[], make: RowMaker<T>): T[] {
    const {length, at} = table(cells, make);
    return Array.from({length}, (_, index) => at(index));
  }
  return {
    files: stored.files,
    openingSteps: stored.openingSteps,
    cutShort: stored.cutShort,
    steps: rows(stored.steps, (n, t) => ({
      event: EVENTS[n()], file: n(), begin: n(), end: n(), inHand: t(),
      value: {text: t(), object: n()}, narration: t(), sentence: t(), node: n(), scope: n(),
      era: n(), capture: n(), over: n(), out: n(),
    })),
    nodes: rows(stored.nodes, (n) => ({parent: n(), kind: NODE_KINDS[n()], frames: n()})),
    looks: rows(stored.looks, (n, t) => ({
      step: n(), node: n(), era: n(), before: t(), after: t(), detail: t(), lineBefore: t(),
      lineAfter: t(), lineComment: t(), nextLine: n(),
    })),
    captures: rows(stored.captures, (n, t) => ({step: n(), name: t(), top: n(), prompt: n()})),
    globals: rows(stored.globals, (n) => ({step: n(), global: n(), binding: n()})),
    output: rows(stored.output, (n, t) => ({step: n(), text: t(), isReport: n() === 1})),
    bindings: table(stored.bindings, (n, t) => ({
      name: t(), value: {text: t(), object: n()}, captured: t(), capture: n(), isPlain: n() === 1,
      outer: n(),
    })),
    versions: table(stored.versions, (n, t) => ({
      step: n(), object: n(), shape: SHAPES[n()], label: t(), fieldCount: n(), fieldsLeftOut: n(),
    })),
    fields: table(stored.fields, (n, t) => ({name: t(), value: {text: t(), object: n()}})),
  };
}
