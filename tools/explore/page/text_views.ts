// The step's sentence, the continuation, the variables and the output.

import {byId, counted, element} from './dom';
import {ROOT, StepEvent} from './recording';
import {Run, Variable} from './run';

const AROUND_CODE = '\x01';
const MOST_LINES = 12;
const MOST_OUTPUT_SHOWN = 20000;

export const EVENT_NAMES: Partial<Record<StepEvent, string>> =
    {capture: 'Capture', abort: 'Abort', resume: 'Resume', raise: 'Raise', error: 'Error'};

export function showSentence(run: Run, index: number): void {
  const {event, sentence} = run.recording.steps[index];
  byId('step').className = event;
  byId('event').textContent = EVENT_NAMES[event] ?? '';
  byId('sentence').replaceChildren(...sentence.split(AROUND_CODE).map(
      (part, i) => i % 2 === 0 ? part : element('code', '', part)));
}

export function showContinuation(run: Run, index: number): void {
  const {steps, nodes} = run.recording;
  const lines: HTMLElement[] = [];
  let node = steps[index].node;
  byId('depth').textContent = counted(nodes[node].frames, 'frame');
  for (let look; lines.length < MOST_LINES && (look = run.lookOf(node, index));) {
    lines.push(element('li', 'waiting', look.lineBefore, element('span', 'hole', '[]'),
                       look.lineAfter, element('span', 'comment', `  ; ${look.lineComment}`)));
    node = look.nextLine;
  }
  if (nodes[node].frames > 0) {
    lines.push(element('li', 'aside', `... and ${counted(nodes[node].frames, 'more frame')}`));
  } else if (steps[index].node === ROOT) {
    lines.push(element('li', 'aside', 'Nothing is waiting.'));
  }
  byId('continuation').replaceChildren(...lines);
}

function variableRows(heading: string, now: Variable[], before: Variable[]): HTMLElement[] {
  if (now.length === 0) return [];
  const title = element('td', 'heading', heading);
  title.setAttribute('colspan', '2');
  return [element('tr', '', title), ...now.map(({name, value, captured}) => {
    const changed = !before.some(
        (old) => old.name === name && old.value === value && old.captured === captured);
    const note = captured === '' ? [] : [element('span', 'aside', ' has captured '),
                                         element('code', '', captured)];
    return element('tr', changed ? 'variable changed' : 'variable',
                   element('th', '', element('code', '', name)),
                   element('td', '', element('code', '', value), ...note));
  })];
}

export function showVariables(run: Run, index: number): void {
  const before = Math.max(0, index - 1);
  const globals = run.globalsAt(index);
  const isPlainFunction = ({name, value, captured}: Variable) =>
    value === `function ${name}` && captured === '';
  const functions = globals.filter(isPlainFunction).map(({name}) => name);
  byId('variables').replaceChildren(
      element('table', '', ...variableRows('Here', run.localsAt(index), run.localsAt(before)),
              ...variableRows('Global', globals.filter((each) => !isPlainFunction(each)),
                              run.globalsAt(before))),
      element('div', 'aside', functions.length > 0 ? `Functions: ${functions.join(', ')}` : ''));
}

export function showOutput(run: Run, index: number): void {
  const text = run.outputAt(index);
  const output = byId('output');
  const report = index === run.last ? run.recording.report : '';
  output.replaceChildren(
      text.length > MOST_OUTPUT_SHOWN ? `…${text.slice(-MOST_OUTPUT_SHOWN)}` : text);
  output.scrollTop = output.scrollHeight;
  if (report === '') return;
  const shown = element('div', 'report', report);
  output.append(shown);
  output.scrollTop += shown.getBoundingClientRect().top - output.getBoundingClientRect().top;
}
