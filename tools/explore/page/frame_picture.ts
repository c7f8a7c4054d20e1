// Chooses what the drawing of frames shows at a step: the current continuation and a few captured
// ones, as one tree, with long stretches folded.

import {counted} from './dom';
import {Capture, NONE, ROOT} from './recording';
import {Run} from './run';

const RECENT_CAPTURES = 3;
const LOOKING_BACK = 400;
const KEPT_AT_OTHER_TOPS = 2;
const NAMES_OF_MARKS = /^(prompt|handler|escape|wind|binding)/;

// How many continuations are shown, and how many nodes stay unfolded.
export interface Extent { captures: number; atTop: number; atBottom: number; marks: number }

// What this step does to a node, or else whose it is.
export type Tone = 'captured' | 'dropped' | 'resumed' | 'current' | 'kept';

export interface Box {
  kind: 'hidden' | 'root' | 'call' | 'mark' | 'library' | 'fold' | 'hand' | 'name' | 'end';
  tone: Tone;
  before: string;
  after?: string;  // Set if there is a hole between the two.
  detail: string;
  children: Box[];
}

interface Shown { capture: Capture; holders: string[] }

// This step's own comes first in choosing. Next are those that it or its top frame names, those
// that a variable holds, and then the latest.
function capturesToShow(run: Run, index: number, most: number): Shown[] {
  const {steps, captures} = run.recording;
  const variables = [...run.localsAt(index), ...run.globalsAt(index)];
  const recent = steps.slice(Math.max(0, index - LOOKING_BACK), index).reverse();
  const among = (holders: {capture: number}[]) =>
    [...new Set(holders.flatMap(({capture}) => captures[capture] ?? []))];
  // A delimited one that has no part left to play would take a column of its own.
  const latest = steps[index].event === 'end' ? [] : among(recent);
  const isOfInterest = (capture: Capture, i: number) =>
    capture.prompt === NONE || (i === 0 && run.lastResumeOf(capture) === NONE);
  const others = new Set([...latest.filter((capture) => run.lastResumeOf(capture) > index),
                          ...latest.filter(isOfInterest)]);
  const top = run.lookOf(steps[index].node, index);
  const named = run.capturesNamedIn(`${run.recording.text(steps[index].sentence)} ${top?.detail}`);
  const chosen = [...new Set([...among([steps[index]]), ...named, ...among(variables),
                              ...[...others].slice(0, RECENT_CAPTURES)])].slice(0, most);
  return chosen.sort((a, b) => a.step - b.step).map((capture) => ({
    capture,
    holders: variables.filter((each) => captures[each.capture] === capture).map(({name}) => name),
  }));
}

class Picture {
  private readonly nodes;
  private readonly step;
  private readonly tones = new Map<number, Tone>();
  private readonly children = new Map<number, number[]>();
  private readonly labels = new Map<number, Box[]>();
  private readonly unfolded = new Set<number>([ROOT]);
  private marksShown = 0;

  constructor(private readonly run: Run, private readonly index: number,
              private readonly extent: Extent) {
    this.nodes = run.recording.nodes;
    this.step = run.recording.steps[index];
  }

  build(): Box {
    const current = this.path(this.step.node, ROOT);
    this.add([...current, ROOT], 'current', this.extent.atTop);
    const [inHand, value] = [this.step.inHand, this.step.valueText].map(this.run.recording.text);
    const state = value === '' ? 'now' : `gives ${value}`;
    if (inHand !== '') this.label(this.step.node, 'hand', 'current', inHand, state);
    this.markChange(current);

    // A delimited continuation does not hold what was beneath its prompt.
    const loose: Box[] = [];
    const looseEnds = new Set<number>();
    for (const {capture, holders} of capturesToShow(this.run, this.index, this.extent.captures)) {
      const end = capture.prompt === NONE ? ROOT : capture.prompt;
      if (!this.tones.has(end)) looseEnds.add(end);
      this.add([...this.path(capture.top, end), end], 'kept', KEPT_AT_OTHER_TOPS);
      const isThis = this.run.recording.captures[this.step.capture] === capture;
      const tone = !isThis ? 'kept' : this.step.event === 'resume' ? 'resumed' : 'captured';
      const held = holders.length > 0 ? `held by ${holders.join(', ')}` : '';
      this.label(capture.top, 'name', tone, capture.name, held);
    }
    const attached = new Set([...this.children.values()].flat());
    for (const end of looseEnds) {
      if (attached.has(end)) continue;
      loose.push({kind: 'end', tone: 'kept', before: 'ends here', detail: '',
                  children: [this.boxFor(end)]});
    }
    return {kind: 'hidden', tone: 'kept', before: '', detail: '',
            children: [this.boxFor(ROOT), ...loose]};
  }

  // From `top` down to just above `end`.
  private path(top: number, end: number): number[] {
    const path = [];
    for (let node = top; node !== end && node !== ROOT; node = this.nodes[node].parent) {
      path.push(node);
    }
    return path;
  }

  private add(path: number[], tone: Tone, keptAtTop: number): void {
    path.forEach((node, i) => {
      if (!this.tones.has(node)) this.tones.set(node, tone);
      const isAtAnEnd = i < Math.min(keptAtTop, this.extent.atTop) ||
          i >= path.length - Math.max(this.extent.atBottom, path.at(-1) === ROOT ? 0 : 1);
      if (isAtAnEnd && this.nodes[node].kind !== 'left-out') this.unfolded.add(node);
      if (i === 0) return;
      const siblings = this.children.get(node) ?? [];
      if (!siblings.includes(path[i - 1])) this.children.set(node, [...siblings, path[i - 1]]);
    });
  }

  private label(node: number, kind: Box['kind'], tone: Tone, before: string, detail: string) {
    const box = {kind, tone, before, detail, children: []};
    this.labels.set(node, [...this.labels.get(node) ?? [], box]);
  }

  // Colours what a capture takes, what an abort drops, and what a resume brings.
  private markChange(current: number[]): void {
    const {steps, captures} = this.run.recording;
    const {event, capture} = this.step;
    const colour = (nodes: number[], tone: Tone) => {
      for (const node of nodes) this.tones.set(node, tone);
    };
    if (event === 'capture') {
      colour(this.path(this.step.node, captures[capture].prompt), 'captured');
    }
    if (event !== 'abort' && event !== 'resume') return;
    const before = this.path(steps[this.index - 1].node, ROOT);
    const [was, is] = [new Set(before), new Set(current)];
    const dropped = before.filter((node) => !is.has(node));
    const isWhole = capture === NONE || captures[capture].prompt === NONE;
    if (event === 'abort' || isWhole) {
      this.add([...before, ROOT], 'dropped', KEPT_AT_OTHER_TOPS);
      colour(dropped, 'dropped');
    }
    if (event === 'resume') colour(current.filter((node) => !was.has(node)), 'resumed');
  }

  private canFold(node: number, tone: Tone | undefined): boolean {
    return !this.unfolded.has(node) && !this.labels.has(node) &&
        this.children.get(node)?.length === 1 && this.tones.get(node) === tone &&
        (this.nodes[node].kind !== 'mark' || this.marksShown >= this.extent.marks);
  }

  private boxFor(node: number): Box {
    const tone = this.tones.get(node) ?? 'kept';
    const {kind, frames, parent} = this.nodes[node];
    let last = node;
    let next = node;
    const marks = new Map<string, number>();
    while (this.canFold(next, tone)) {
      if (this.nodes[next].kind === 'mark') {
        const name = NAMES_OF_MARKS.exec(this.run.lookOf(next, this.index)?.detail ?? '')?.[0];
        marks.set(name ?? 'mark', (marks.get(name ?? 'mark') ?? 0) + 1);
      }
      [last, next] = [next, this.children.get(next)?.[0] ?? next];
    }
    const look = this.run.lookOf(node, this.index);
    if (last !== node || (look === undefined && kind !== 'root')) {
      const hidden = this.nodes[last].frames - this.nodes[parent].frames;
      const [before = 'more', ...rest] = [
        ...hidden > 0 ? [counted(hidden, 'more frame')] : [],
        ...[...marks].map(([name, count]) => counted(count, name)),
      ];
      const detail = rest.length > 0 ? `and ${rest.join(', ')}` : '';
      return {kind: 'fold', tone, before, detail, children: this.boxesOn(last)};
    }
    if (kind === 'mark') this.marksShown++;
    const children = this.boxesOn(node);
    if (look === undefined) return {kind: 'root', tone, before: 'done', detail: '', children};
    const inLibrary = `in the library, ${counted(frames - this.nodes[parent].frames, 'frame')}`;
    return {kind: kind === 'mark' || kind === 'library' ? kind : 'call', tone, before: look.before,
            after: look.after, detail: kind === 'library' ? inLibrary : look.detail, children};
  }

  // The current continuation is on the left.
  private boxesOn(node: number): Box[] {
    const labels = this.labels.get(node) ?? [];
    return [...labels.filter(({kind}) => kind === 'hand'),
            ...(this.children.get(node) ?? []).map((child) => this.boxFor(child)),
            ...labels.filter(({kind}) => kind !== 'hand')];
  }
}

export function pictureOfFrames(run: Run, index: number, extent: Extent): Box {
  return new Picture(run, index, extent).build();
}
