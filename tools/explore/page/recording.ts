// Reads the recording that is in the page. interp/record/recording.h says what its parts mean,
// and ../encoding.h how they are written.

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

// There are many, so each text is left as its index.
export interface Step {
  event: StepEvent;
  file: number;
  begin: number;
  end: number;
  inHand: number;
  valueText: number;
  valueObject: number;
  narration: number;
  sentence: number;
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
export interface Table<T> { length: number; columns: Int32Array[]; at(index: number): T }

export interface Recording {
  files: SourceFile[];
  steps: Step[];
  nodes: FrameNode[];
  captures: Capture[];
  globals: GlobalChange[];
  output: Output[];
  looks: Table<Look>;
  bindings: Table<Binding>;
  versions: Table<Version>;
  fields: Table<Field>;
  openingSteps: number;
  cutShort: boolean;
  text(index: number): string;
}

// It takes the cells of one row, in order.
type RowMaker<T> = (number: () => number) => T;

async function unpack(base64: string): Promise<Uint8Array> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

class Reader {
  private readonly decoder = new TextDecoder('utf-8', {ignoreBOM: true});
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  table<T>(make: RowMaker<T>): Table<T> {
    const length = this.varint();
    const columns = Array.from({length: this.varint()}, () => {
      const cells = new Int32Array(length);
      for (let row = 0, cell = 0; row < length; row++) cells[row] = cell += this.varint();
      return cells;
    });
    let [row, column] = [0, 0];
    const next = () => columns[column++][row];
    return {length, columns, at(index) {
      row = index;
      column = 0;
      return make(next);
    }};
  }

  text(start: number, end: number): string {
    return this.decoder.decode(this.bytes.subarray(start, end));
  }

  private varint(): number {
    let bits = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.at++];
      bits |= (byte & 0x7f) << shift;
    }
    return (bits >>> 1) ^ -(bits & 1);
  }
}

function whole<T>({length, at}: Table<T>): T[] {
  return Array.from({length}, (_, index) => at(index));
}

export async function readRecording(base64: string): Promise<Recording> {
  const reader = new Reader(await unpack(base64));
  const steps = reader.table((n) => ({
    event: EVENTS[n()], file: n(), begin: n(), end: n(), inHand: n(), valueText: n(),
    valueObject: n(), narration: n(), sentence: n(), node: n(), scope: n(), era: n(), capture: n(),
    over: n(), out: n(),
  }));
  const nodes = reader.table((n) => ({parent: n(), kind: NODE_KINDS[n()], frames: n()}));
  const looks = reader.table((n) => ({
    step: n(), node: n(), era: n(), before: text(n()), after: text(n()), detail: text(n()),
    lineBefore: text(n()), lineAfter: text(n()), lineComment: text(n()), nextLine: n(),
  }));
  const captures = reader.table((n) => ({step: n(), name: text(n()), top: n(), prompt: n()}));
  const globals = reader.table((n) => ({step: n(), global: n(), binding: n()}));
  const bindings = reader.table((n) => ({
    name: text(n()), value: {text: text(n()), object: n()}, captured: text(n()), capture: n(),
    isPlain: n() === 1, outer: n(),
  }));
  const versions = reader.table((n) => ({
    step: n(), object: n(), shape: SHAPES[n()], label: text(n()), fieldCount: n(),
    fieldsLeftOut: n(),
  }));
  const fields = reader.table((n) => ({name: text(n()), value: {text: text(n()), object: n()}}));
  const output = reader.table((n) => ({step: n(), text: text(n()), isReport: n() === 1}));
  const files = reader.table((n) => ({name: take(n()), text: take(n()), firstLine: n()}));
  const facts = reader.table((n) => ({openingSteps: n(), cutShort: n() === 1})).at(0);
  const [ends] = reader.table(() => 0).columns;

  function text(index: number): string {
    return reader.text(reader.at + (ends[index - 1] ?? 0), reader.at + ends[index]);
  }
  let pastTexts = reader.at + ends[ends.length - 1];
  function take(size: number): string {
    return reader.text(pastTexts, pastTexts += size);
  }
  return {
    files: whole(files), steps: whole(steps), nodes: whole(nodes), captures: whole(captures),
    globals: whole(globals), output: whole(output), looks, bindings, versions, fields, text,
    ...facts,
  };
}
