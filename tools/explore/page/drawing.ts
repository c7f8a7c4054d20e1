// Draws a picture as SVG. It grows upwards, as a stack does, and each arrow says where a value
// goes next.

import {hierarchy, HierarchyPointNode, tree} from 'd3-hierarchy';

import {shape} from './dom';
import {Palette} from './palette';
import {Box, Tone} from './picture';

const FONT = 15;
const LETTER = FONT * 0.602;
const SMALL = 12;
const MOST_LETTERS = 30;
const HEIGHT = 38;
const ROW = 52;
const GAP = 16;
const MARGIN = 12;
const KEY_ROW = 26;

const MEANINGS: Record<Tone, string> = {
  current: 'waiting now', kept: 'kept by a continuation', captured: 'captured',
  dropped: 'taken off', resumed: 'put back',
};

// The first word says what kind of form it is, and so it stays.
function tail(text: string, most: number): string {
  const letters = [...text];
  if (letters.length <= most) return text;
  const start = [.../^\S*\s?/.exec(text)?.[0] ?? ''].slice(0, most - 1);
  const end = letters.slice(letters.length - (most - 1 - start.length));
  return [...start, '…', ...end].join('');
}

function head(text: string, most: number): string {
  const letters = [...text];
  return letters.length <= most ? text : `${letters.slice(0, most - 1).join('')}…`;
}

// Cut on each side, so that the hole stays in view.
function textOf({before, after}: Box): [string, string] | [string] {
  if (after === undefined) return [head(before, MOST_LETTERS)];
  const room = MOST_LETTERS - 2;
  const left = tail(before, Math.max(room / 2, room - after.length));
  return [left, head(after, room - [...left].length)];
}

function detailOf(box: Box): string {
  return head(box.detail, Math.floor(MOST_LETTERS * FONT / SMALL));
}

function widthOf(box: Box): number {
  const letters = Math.max([...textOf(box).join('[]')].length, detailOf(box).length * SMALL / FONT);
  return Math.max(56, letters * LETTER + 22);
}

function drawBox({data: box, x, y}: HierarchyPointNode<Box>, palette: Palette): SVGElement {
  const {line, fill} = palette.tones[box.tone];
  const width = widthOf(box);
  const isName = box.kind === 'name';
  const bare = box.kind === 'fold' || box.kind === 'end' || box.kind === 'root';
  const outline = shape('rect', {
    'x': -width / 2, 'y': -HEIGHT / 2, width, 'height': HEIGHT,
    'rx': box.kind === 'mark' || isName ? HEIGHT / 2 : 3,
    'fill': box.kind === 'hand' ? palette.hand : isName ? line : bare ? palette.paper : fill,
    'stroke': box.kind === 'fold' || !bare ? line : 'none',
    'stroke-width': box.kind === 'mark' ? 3.5 : 1.5,
    'stroke-dasharray': box.kind === 'fold' ? '2 4' : box.tone === 'dropped' ? '7 4' : 'none',
  });
  const [before, after] = textOf(box);
  const parts = after === undefined ? [before] :
      [before, shape('tspan', {'font-weight': 'bold', 'fill': line}, '[]'), after];
  const detail = detailOf(box);
  const ink = isName ? palette.paper : bare ? palette.faint : palette.ink;
  const detailInk = isName || box.kind === 'hand' ? ink : palette.faint;
  return shape(
      'g', {'transform': `translate(${x},${-y})`, 'class': `box ${box.kind} ${box.tone}`}, outline,
      shape('text', {
        'y': detail === '' ? 5 : -2, 'fill': ink, 'font-weight': isName ? 'bold' : 'normal',
      }, ...parts),
      shape('text', {'y': 13, 'font-size': SMALL, 'fill': detailInk}, detail));
}

function drawArrow(from: HierarchyPointNode<Box>, to: HierarchyPointNode<Box>, palette: Palette) {
  const {line} = palette.tones[from.data.tone];
  const [top, bottom] = [-from.y + HEIGHT / 2, -to.y - HEIGHT / 2];
  const reach = widthOf(to.data) / 2 - GAP;
  const x = Math.min(Math.max(from.x, to.x - reach), to.x + reach);
  const bend = top + 4;
  return shape(
      'g', {},
      shape('path', {
        'd': `M${from.x},${top} V${bend} H${x} V${bottom - 5}`, 'fill': 'none', 'stroke': line,
        'stroke-width': 2, 'stroke-linejoin': 'round',
      }),
      shape('path', {d: `M${x - 5},${bottom - 7} h10 l-5,7 z`, fill: line}));
}

// It names only the tones that are there. Gives its width too.
function drawKey(tones: Set<Tone>, palette: Palette): [SVGElement, number] {
  const key = shape('g', {'text-anchor': 'start', 'font-size': SMALL, 'fill': palette.faint});
  let x = 0;
  for (const tone of Object.keys(MEANINGS) as Tone[]) {
    if (!tones.has(tone)) continue;
    const {line, fill} = palette.tones[tone];
    key.append(shape('rect', {x, 'y': -10, 'width': 12, 'height': 12, fill, 'stroke': line}),
               shape('text', {x: x + 17}, MEANINGS[tone]));
    x += 17 + MEANINGS[tone].length * LETTER * SMALL / FONT + GAP;
  }
  return [key, x - GAP];
}

export function draw(picture: Box, description: string, palette: Palette): SVGElement {
  const laidOut = tree<Box>().nodeSize([1, ROW]).separation(
      (a, b) => (widthOf(a.data) + widthOf(b.data)) / 2 + GAP)(hierarchy(picture));
  const boxes = laidOut.descendants().slice(1);
  const left = Math.min(...boxes.map(({x, data}) => x - widthOf(data) / 2));
  const right = Math.max(...boxes.map(({x, data}) => x + widthOf(data) / 2));
  const top = -Math.max(...boxes.map(({y}) => y)) - HEIGHT / 2 - MARGIN;
  const [key, keyWidth] = drawKey(new Set(boxes.map(({data}) => data.tone)), palette);
  const width = Math.max(right - left, keyWidth) + 2 * MARGIN;
  const height = -ROW + HEIGHT / 2 + KEY_ROW - top;
  const middle = (left + right) / 2;
  key.setAttribute('transform', `translate(${middle - keyWidth / 2},${top + height - MARGIN})`);
  const x = middle - width / 2;
  return shape(
      'svg', {
        'viewBox': `${x} ${top} ${width} ${height}`, width, height, 'role': 'img',
        'font-family': '"DejaVu Sans Mono", Menlo, Consolas, monospace', 'font-size': FONT,
        'text-anchor': 'middle', 'style': 'white-space: pre',
      },
      shape('title', {}, description),
      shape('rect', {x, y: top, width, height, fill: palette.paper}),
      ...laidOut.links().filter(({source}) => source !== laidOut)
          .map(({source, target}) => drawArrow(target, source, palette)),
      ...boxes.map((box) => drawBox(box, palette)), key);
}
