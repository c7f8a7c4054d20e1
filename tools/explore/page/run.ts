// Answers how things stood at a given step.

import {Binding, Capture, Field, GlobalChange, Look, NONE, Recording, Version} from './recording';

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

export class Run {
  // Whether any step has data to draw.
  readonly hasData: boolean = false;
  private readonly looks: Look[][] = [];
  private readonly globals: GlobalChange[][] = [];
  private readonly lastResumes = new Map<Capture, number>();
  // For each object its last version, and for each version the one before and its first field.
  private readonly lastVersions: Int32Array;
  private readonly earlierVersions: Int32Array;
  private readonly firstFields: Int32Array;

  constructor(readonly recording: Recording) {
    for (const look of recording.looks) (this.looks[look.node] ??= []).push(look);
    for (const change of recording.globals) (this.globals[change.global] ??= []).push(change);
    const {steps, captures, versions} = recording;
    steps.forEach(({event, capture}, index) => {
      if (event === 'resume') this.lastResumes.set(captures[capture], index);
    });
    let objects = 0;
    for (let i = 0; i < versions.length; i++) objects = Math.max(objects, versions.at(i).object + 1);
    this.lastVersions = new Int32Array(objects).fill(NONE);
    this.earlierVersions = new Int32Array(versions.length);
    this.firstFields = new Int32Array(versions.length + 1);
    for (let i = 0; i < versions.length; i++) {
      const {object, shape, fieldCount} = versions.at(i);
      this.earlierVersions[i] = this.lastVersions[object];
      this.lastVersions[object] = i;
      this.firstFields[i + 1] = this.firstFields[i] + fieldCount;
      this.hasData ||= shape !== 'text';
    }
  }

  get last(): number {
    return this.recording.steps.length - 1;
  }

  lastResumeOf(capture: Capture): number {
    return this.lastResumes.get(capture) ?? NONE;
  }

  // A frame that is far from the top is not looked at again after each change to data.
  lookOf(node: number, step: number): Look | undefined {
    const look = latest(this.looks[node] ?? [], step);
    if (look === undefined || look.era === NONE || look.era >= this.recording.steps[step].era) {
      return look;
    }
    const asAt = `as at step ${look.step + 1}`;
    return {...look, detail: `${asAt}: ${look.detail}`.replace(/: $/, ''),
            lineComment: `${look.lineComment}, ${asAt}`};
  }

  contentsOf(object: number, step: number): Contents | undefined {
    const {versions, fields} = this.recording;
    let at = this.lastVersions[object] ?? NONE;
    while (at !== NONE && versions.at(at).step > step) at = this.earlierVersions[at];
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
