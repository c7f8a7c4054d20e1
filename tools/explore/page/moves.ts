// The ways to go from one step to another.

import {NONE, Recording, Step} from './recording';

export interface Move {
  label: string;
  title: string;
  key: string;
  shownKey: string;
  // Nothing if there is nowhere to go.
  target(recording: Recording, from: number, backwards: boolean): number | undefined;
  // If it is not, it has no button.
  isOfUse?(recording: Recording): boolean;
}

function find(steps: Step[], from: number, by: 1 | -1, wanted: (step: Step) => boolean) {
  for (let at = from + by; at >= 0 && at < steps.length; at += by) {
    if (wanted(steps[at])) return at;
  }
  return undefined;
}

// After the last, it begins again from the first. Failing any that begins within these bytes, it
// takes one that covers them.
export function nextWithin({steps}: Recording, from: number, file: number, begin: number,
                           end: number): number | undefined {
  const next = (wanted: (step: Step) => boolean) =>
    find(steps, from, 1, wanted) ?? find(steps, -1, 1, wanted);
  return next((step) => step.file === file && step.begin >= begin && step.begin < end) ??
      next((step) => step.file === file && step.begin < begin && step.end > begin);
}

function search(label: string, key: string, wanted: (step: Step) => boolean): Move {
  return {
    label: `Next ${label}`,
    title: `To the next ${label}. With Shift, to the one before.`,
    key,
    shownKey: key.toUpperCase(),
    target: ({steps}, from, backwards) => find(steps, from, backwards ? -1 : 1, wanted),
    isOfUse: ({steps}) => steps.some(wanted),
  };
}

export const MOVES: Move[] = [
  {label: 'First', title: 'To the first step', key: 'home', shownKey: 'Home',
   target: (_, from) => from > 0 ? 0 : undefined},
  {label: 'Back', title: 'One step back', key: 'arrowleft', shownKey: '←',
   target: ({steps}, from) => find(steps, from, -1, () => true)},
  {label: 'Forward', title: 'One step on', key: 'arrowright', shownKey: '→',
   target: ({steps}, from) => find(steps, from, 1, () => true)},
  {label: 'Over', title: 'To the result of this call', key: 'o', shownKey: 'O',
   target: ({steps}, from) => steps[from].over > 0 ? from + steps[from].over : undefined},
  {label: 'Out', title: 'To the result of the function that this is in', key: 'u', shownKey: 'U',
   target: ({steps}, from) => steps[from].out > 0 ? from + steps[from].out : undefined},
  {label: 'Last', title: 'To the last step', key: 'end', shownKey: 'End',
   target: ({steps}, from) => from < steps.length - 1 ? steps.length - 1 : undefined},
];

export const SEARCHES: Move[] = [
  {label: 'Skip definitions', title: 'Past the definitions that the program begins with', key: 'd',
   shownKey: 'D', target: ({openingSteps}, from) => from < openingSteps ? openingSteps : undefined,
   isOfUse: ({openingSteps}) => openingSteps > 0},
  search('narration', 'n', ({narration}) => narration !== 0),
  search('capture', 'c', ({event}) => event === 'capture'),
  search('resume', 'r', ({event}) => event === 'resume'),
  search('error', 'e', ({event}) => event === 'raise' || event === 'error'),
  {label: 'Its capture', title: 'From a resume to where its continuation was captured', key: 'k',
   shownKey: 'K',
   target({steps, captures}, from) {
     const {event, capture} = steps[from];
     return event === 'capture' || capture === NONE ? undefined : captures[capture].step;
   },
   isOfUse: ({captures}) => captures.length > 0},
];
