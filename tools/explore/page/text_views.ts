// The step's sentence, the continuation, the variables and the output.

import {byId, counted, element} from './dom';
import {Binding, ROOT, StepEvent} from './recording';
import {Run} from './run';

const AROUND_CODE = '\x01';
const MOST_LINES = 12;
const MOST_OUTPUT_SHOWN = 20000;

export const EVENT_NAMES: Partial<Record<StepEvent, string>> =
    {capture: 'Capture', abort: 'Abort', resume: 'Resume', raise: 'Raise', error: 'Error'};

function withCode(text: string): (Node | string)[] {
  return text.split(AROUND_CODE).map((part, i) => i % 2 === 0 ? part : element('code', '', part));
}

export function showSentence(run: Run, index: number): void {
  const {event, narration, sentence} = run.recording.steps[index];
  byId('step').className = event;
  byId('event').textContent = EVENT_NAMES[event] ?? '';
  byId('narration').replaceChildren(...withCode(run.recording.text(narration)));
  byId('sentence').replaceChildren(...withCode(run.recording.text(sentence)));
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

function variableRows(heading: string, all: Binding[], before: Binding[]): HTMLElement[] {
  const now = all.filter(({isPlain}) => !isPlain);
  if (now.length === 0) return [];
  const title = element('td', 'heading', heading);
  title.setAttribute('colspan', '2');
  return [element('tr', '', title), ...now.map(({name, value, captured}) => {
    const changed = !before.some(
        (old) => old.name === name && old.value.text === value.text && old.captured === captured);
    const note = captured === '' ? [] : [element('span', 'aside', ' has captured '),
                                         element('code', '', captured)];
    return element('tr', changed ? 'variable changed' : 'variable',
                   element('th', '', element('code', '', name)),
                   element('td', '', element('code', '', value.text), ...note));
  })];
}

export function showVariables(run: Run, index: number): void {
  const before = Math.max(0, index - 1);
  const [locals, globals] = [run.localsAt(index), run.globalsAt(index)];
  const plain = [...locals, ...globals].filter(({isPlain}) => isPlain).map(({name}) => name);
  const panel = byId('variables');
  panel.replaceChildren(
      element('table', '', ...variableRows('Here', locals, run.localsAt(before)),
              ...variableRows('Global', globals, run.globalsAt(before))),
      element('div', 'aside', plain.length > 0 ? `Also defined: ${plain.join(', ')}` : ''));
  const changed = panel.querySelector('.changed')?.getBoundingClientRect();
  const {top, bottom} = panel.getBoundingClientRect();
  if (changed !== undefined && (changed.top < top || changed.bottom > bottom)) {
    panel.scrollTop += changed.bottom - bottom + changed.height;
  }
}

export function showOutput(run: Run, index: number): void {
  const parts: (HTMLElement | string)[] = [];
  let room = MOST_OUTPUT_SHOWN;
  for (const {text, isReport} of run.recording.output.filter(({step}) => step <= index).reverse()) {
    const shown = text.length > room ? `…${text.slice(text.length - room)}` : text;
    parts.push(isReport ? element('div', 'report', shown) : shown);
    if ((room -= text.length) < 0) break;
  }
  const [last] = parts;
  const output = byId('output');
  output.replaceChildren(...parts.reverse());
  output.scrollTop = output.scrollHeight;
  // A report is read from its start.
  if (last instanceof HTMLElement) {
    output.scrollTop += last.getBoundingClientRect().top - output.getBoundingClientRect().top;
  }
}
