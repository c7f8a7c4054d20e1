// Answers how things stood at a given step.

import {
  Binding, Capture, Field, GlobalChange, Look, NONE, Recording, Table, Version,
} from './recording';

export interface Contents extends Version { fields: Field[] }

// The last that had come by then. They are in order of step.
function latest<T extends {step: number}>(changes: T[], step: number): T | undefined {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (changes[middle].step <= step) low = middle + 1; else high = middle;
  }
  return changes[low - 1];
}

// Finds the row that held for some node or object at a step. The table's first two columns are the
// step, in order, and which one.
class History<T> {
  private readonly lastRows: Int32Array;
  private readonly earlierRows: Int32Array;

  constructor(private readonly table: Table<T>) {
    const owners = table.columns[1] ?? new Int32Array();
    this.lastRows = new Int32Array(owners.reduce((a, b) => Math.max(a, b), 0) + 1).fill(NONE);
    this.earlierRows = owners.map((owner, row) => {
      const earlier = this.lastRows[owner];
      this.lastRows[owner] = row;
      return earlier;
    });
  }

  rowOf(owner: number, step: number): number {
    let row = this.lastRows[owner] ?? NONE;
    while (row !== NONE && this.table.columns[0][row] > step) row = this.earlierRows[row];
    return row;
  }
}

export class Run {
  // Whether any step has data to draw.
  readonly hasData: boolean;
  private readonly globals: GlobalChange[][] = [];
  private readonly lastResumes = new Map<Capture, number>();
  private readonly capturesByName: Map<string, Capture>;
  private readonly looks: History<Look>;
  private readonly versions: History<Version>;
  private readonly firstFields: Int32Array;  // Of each version.

  constructor(readonly recording: Recording) {
    const {steps, captures, looks, versions} = recording;
    for (const change of recording.globals) (this.globals[change.global] ??= []).push(change);
    steps.forEach(({event, capture}, index) => {
      if (event === 'resume') this.lastResumes.set(captures[capture], index);
    });
    this.capturesByName = new Map(captures.map((capture) => [capture.name, capture]));
    this.looks = new History(looks);
    this.versions = new History(versions);
    const [, , , , fieldCounts = new Int32Array()] = versions.columns;
    let fields = 0;
    this.firstFields = fieldCounts.map((count) => (fields += count) - count);
    this.hasData = fields > 0;
  }

  get last(): number {
    return this.recording.steps.length - 1;
  }

  capturesNamedIn(text: string): Capture[] {
    return text.split(/[\s(),\p{Cc}]+/u).flatMap((word) => this.capturesByName.get(word) ?? []);
  }

  lastResumeOf(capture: Capture): number {
    return this.lastResumes.get(capture) ?? NONE;
  }

  // A frame that is far from the top is not looked at again after each change to data.
  lookOf(node: number, step: number): Look | undefined {
    const row = this.looks.rowOf(node, step);
    if (row === NONE) return undefined;
    const look = this.recording.looks.at(row);
    if (look.era === NONE || look.era >= this.recording.steps[step].era) return look;
    const asAt = `as at step ${look.step + 1}`;
    return {...look, detail: `${asAt}: ${look.detail}`.replace(/: $/, ''),
            lineComment: `${look.lineComment}, ${asAt}`};
  }

  contentsOf(object: number, step: number): Contents | undefined {
    const {versions, fields} = this.recording;
    const at = this.versions.rowOf(object, step);
    if (at === NONE) return undefined;
    const version = versions.at(at);
    return {...version, fields: Array.from({length: version.fieldCount},
                                           (_, i) => fields.at(this.firstFields[at] + i))};
  }

  // Outermost first.
  localsAt(step: number): Binding[] {
    const {steps, bindings} = this.recording;
    const locals: Binding[] = [];
    for (let at = steps[step].scope; at !== NONE; at = locals[0].outer) {
      locals.unshift(bindings.at(at));
    }
    return locals;
  }

  globalsAt(step: number): Binding[] {
    return this.globals.flatMap((history) => latest(history, step) ?? [])
        .map(({binding}) => this.recording.bindings.at(binding));
  }
}
