// The source, with the expression in hand marked.

import {byId, element} from './dom';
import {Recording, SourceFile} from './recording';

// A long file is shown only this far on each side.
const LINES_AROUND = 200;

interface Lines { texts: string[]; starts: number[] }

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const split = new Map<SourceFile, Lines>();

// A step's place is in bytes.
function linesOf(file: SourceFile): Lines {
  let lines = split.get(file);
  if (lines === undefined) {
    const texts = file.text.replace(/\n$/, '').split('\n');
    const starts = [0];
    for (const text of texts) {
      starts.push(starts[starts.length - 1] + encoder.encode(text).length + 1);
    }
    split.set(file, lines = {texts, starts});
  }
  return lines;
}

function marked(text: string, from: number, to: number): (Node | string)[] {
  const bytes = encoder.encode(text);
  if (to <= 0 || from >= bytes.length) return [text];
  // The indentation is not part of it.
  const start = from >= 0 ? from : text.length - text.trimStart().length;
  const part = (begin: number, end?: number) => decoder.decode(bytes.subarray(begin, end));
  return [part(0, start), element('mark', '', part(start, to)), part(to)];
}

// `onClick` gets a line's file, and its bytes in that.
export function showSource({steps, files}: Recording, index: number,
                           onClick: (file: number, begin: number, end: number) => void): void {
  // A step with no place leaves the file as it was.
  const placed = steps.findLast(({file}, at) => at <= index && file >= 0) ??
      steps.find(({file}) => file >= 0);
  if (placed === undefined) return;
  const file = files[placed.file];
  const end = placed === steps[index] ? placed.end : 0;
  const {texts, starts} = linesOf(file);
  const here = starts.findLastIndex((start) => start <= placed.begin);
  const first = Math.max(0, here - LINES_AROUND);
  const source = byId('source');
  byId('file').textContent = file.name;
  source.className = steps[index].event;
  source.replaceChildren(...texts.slice(first, here + LINES_AROUND).map((text, i) => {
    const start = starts[first + i];
    const line = element('span', 'line', ...marked(text, placed.begin - start, end - start));
    line.dataset.number = String(file.firstLine + first + i);
    line.addEventListener('click', () => {
      // Or else the click was to select some text.
      if (getSelection()?.isCollapsed) onClick(placed.file, start, starts[first + i + 1]);
    });
    return line;
  }));

  const top = source.querySelector('mark')?.offsetTop;
  const margin = source.clientHeight / 5;
  if (top !== undefined &&
      (top < source.scrollTop || top > source.scrollTop + source.clientHeight - margin)) {
    source.scrollTop = top - margin;
  }
}
