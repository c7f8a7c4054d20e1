// The ways to go from one step to another.

import {NONE, Recording, ROOT, Step, StepEvent} from './recording';

export interface Move {
  label: string;
  title: string;
  key: string;
  shownKey: string;
  // Nothing if there is nowhere to go.
  target(recording: Recording, from: number, backwards: boolean): number | undefined;
}

function find(steps: Step[], from: number, by: 1 | -1, wanted: (step: Step) => boolean) {
  for (let at = from + by; at >= 0 && at < steps.length; at += by) {
    if (wanted(steps[at])) return at;
  }
  return undefined;
}

function out({steps}: Recording, from: number) {
  const {depth} = steps[from];
  return find(steps, from, 1, (step) => depth === 0 ? isBackAtTop(step) : step.depth < depth);
}

function isBackAtTop(step: Step): boolean {
  return step.event === 'end' || step.event === 'error' ||
      (step.event === 'return' && step.node === ROOT);
}

function over(recording: Recording, from: number) {
  const {event, depth} = recording.steps[from];
  // A tail call never comes back to the function that made it.
  if (event === 'tail-call') return out(recording, from);
  return find(recording.steps, from, 1,
              (step) => event !== 'call' || step.depth <= depth || isBackAtTop(step));
}

function search(label: string, key: string, ...events: StepEvent[]): Move {
  return {
    label: `Next ${label}`,
    title: `To the next ${label}. With Shift, to the one before.`,
    key,
    shownKey: key.toUpperCase(),
    target: ({steps}, from, backwards) =>
      find(steps, from, backwards ? -1 : 1, ({event}) => events.includes(event)),
  };
}

export const MOVES: Move[] = [
  {label: 'First', title: 'To the first step', key: 'home', shownKey: 'Home',
   target: (_, from) => from > 0 ? 0 : undefined},
  {label: 'Back', title: 'One step back', key: 'arrowleft', shownKey: '←',
   target: ({steps}, from) => find(steps, from, -1, () => true)},
  {label: 'Forward', title: 'One step on', key: 'arrowright', shownKey: '→',
   target: ({steps}, from) => find(steps, from, 1, () => true)},
  {label: 'Over', title: 'To the result of this call', key: 'o', shownKey: 'O', target: over},
  {label: 'Out', title: 'To the result of the function that this is in', key: 'u', shownKey: 'U',
   target: out},
  {label: 'Last', title: 'To the last step', key: 'end', shownKey: 'End',
   target: ({steps}, from) => from < steps.length - 1 ? steps.length - 1 : undefined},
];

export const SEARCHES: Move[] = [
  search('capture', 'c', 'capture'),
  search('resume', 'r', 'resume'),
  search('error', 'e', 'raise', 'error'),
  {label: 'Its capture', title: 'From a resume to where its continuation was captured', key: 'k',
   shownKey: 'K',
   target({steps, captures}, from) {
     const {event, capture} = steps[from];
     return event === 'capture' || capture === NONE ? undefined : captures[capture].step;
   }},
];
