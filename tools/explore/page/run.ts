// Answers how things stood at a given step.

import {Look, Recording} from './recording';

export interface Variable { name: string; value: string; captured: string }

const END_OF_PART = '\x1f';
const END_OF_VARIABLE = '\x1e';

function variablesIn(text: string): Variable[] {
  return text.split(END_OF_VARIABLE).slice(0, -1).map((variable) => {
    const [name, value, captured] = variable.split(END_OF_PART);
    return {name, value, captured};
  });
}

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
  private readonly looks: Look[][] = [];
  private readonly globals = new Map<string, (Variable & {step: number})[]>();

  constructor(readonly recording: Recording) {
    for (const look of recording.looks) (this.looks[look.node] ??= []).push(look);
    for (const {step, text} of recording.globals) {
      const [variable] = variablesIn(text);
      const history = this.globals.get(variable.name) ?? [];
      history.push({...variable, step});
      this.globals.set(variable.name, history);
    }
  }

  get last(): number {
    return this.recording.steps.length - 1;
  }

  lookOf(node: number, step: number): Look | undefined {
    return latest(this.looks[node] ?? [], step);
  }

  // An inner one hides an outer one of the same name.
  localsAt(step: number): Variable[] {
    const all = variablesIn(this.recording.steps[step].scope);
    return all.filter(({name}, i) => all.findLastIndex((other) => other.name === name) === i);
  }

  globalsAt(step: number): Variable[] {
    return [...this.globals.values()].flatMap((history) => latest(history, step) ?? []);
  }

  outputAt(step: number): string {
    return this.recording.output.filter((part) => part.step <= step).map(({text}) => text).join('');
  }
}
