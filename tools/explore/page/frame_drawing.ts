// Draws a picture of frames as SVG. It grows upwards, as a stack does, and each arrow says where a
// value goes next.

import {hierarchy, tree} from 'd3-hierarchy';

import {Box, Tone} from './frame_picture';
import {Palette} from './palette';
import {arrow, FONT, shape, sheet, SMALL, widthOf} from './svg';

const LINE = 17;
const SMALL_LINE = 13;
const PADDING = 8;
const BETWEEN_ROWS = 16;
const GAP = 14;
const KEY_LINE = 17;
const MOST_DETAIL_LINES = 2;
// It stands for the hole while a label is broken into lines, since code may hold a [] of its own.
const HOLE = '\0\0';

const MEANINGS: Record<Tone, string> = {
  current: 'waiting now', kept: 'kept by a continuation', captured: 'captured',
  dropped: 'taken off', resumed: 'put back',
};

// A box with its text in lines, and the middle of its lower edge.
interface Placed {
  box: Box;
  lines: string[];
  details: string[];
  width: number;
  height: number;
  x: number;
  y: number;
  floor: number;  // Of its row.
  children: Placed[];
}

// It breaks only at a space, and first of all before a bracket.
function wrap(text: string, width: number, size: number, breaks: RegExp): string[] {
  const lines: string[] = [];
  const fits = (line: string) => widthOf(line, size) <= width;
  const pieces = text.split(breaks).flatMap((piece) => fits(piece) ? piece : piece.split(' '));
  for (const piece of text === '' ? [] : pieces) {
    const longer = `${lines[lines.length - 1]} ${piece}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer; else lines.push(piece);
  }
  return lines;
}

function measure(box: Box, letters: number): Placed {
  const room = widthOf(' '.repeat(letters));
  const text = box.after === undefined ? box.before : box.before + HOLE + box.after;
  const lines = wrap(text, room, FONT, / (?=\()/);
  const details = wrap(box.detail, room, SMALL, /(?<=[,:]) /);
  if (details.splice(MOST_DETAIL_LINES).length > 0) details[MOST_DETAIL_LINES - 1] += ' …';
  const width = Math.max(28, ...lines.map((line) => widthOf(line)),
                         ...details.map((line) => widthOf(line, SMALL)));
  return {
    box, lines, details, width: width + (box.kind === 'mark' || box.kind === 'name' ? 26 : 16),
    height: lines.length * LINE + details.length * SMALL_LINE + PADDING, x: 0, y: 0, floor: 0,
    children: box.children.map((child) => measure(child, letters)),
  };
}

// Gives all but the hidden root.
function layOut(root: Placed): Placed[] {
  const nodes = tree<Placed>().nodeSize([1, 1]).separation(
      (a, b) => (a.data.width + b.data.width) / 2 + GAP)(hierarchy(root)).descendants().slice(1);
  const rowHeights: number[] = [];
  for (const {depth, data} of nodes) {
    rowHeights[depth] = Math.max(rowHeights[depth] ?? 0, data.height);
  }
  const floors = [0, 0];
  rowHeights.forEach((height, depth) => floors[depth + 1] = floors[depth] - height - BETWEEN_ROWS);
  return nodes.map(({data, depth, x}) => Object.assign(
      data, {x, y: floors[depth] - (rowHeights[depth] - data.height) / 2, floor: floors[depth]}));
}

function drawBox({box, lines, details, width, height, x, y}: Placed, palette: Palette): SVGElement {
  const {line, fill} = palette.tones[box.tone];
  const isName = box.kind === 'name';
  const bare = box.kind === 'fold' || box.kind === 'end' || box.kind === 'root';
  const outline = shape('rect', {
    'x': -width / 2, width, height, 'rx': box.kind === 'mark' || isName ? 13 : 3,
    'fill': box.kind === 'hand' ? palette.hand : isName ? line : bare ? palette.paper : fill,
    'stroke': box.kind === 'fold' || !bare ? line : 'none',
    'stroke-width': box.kind === 'mark' ? 3.5 : 1.5,
    'stroke-dasharray': box.kind === 'fold' ? '2 4' : box.tone === 'dropped' ? '7 4' : 'none',
  });
  const hole = () => shape('tspan', {'font-weight': 'bold', 'fill': line}, '[]');
  const rows = (texts: string[], first: number, pitch: number) => texts.map((text, i) => shape(
      'tspan', {x: 0, y: first + i * pitch},
      ...text.split(HOLE).flatMap((part, j) => j > 0 ? [hole(), part] : [part]),
      i + 1 < texts.length ? ' ' : ''));
  const ink = isName ? palette.paper : bare ? palette.faint : palette.ink;
  const detailInk = isName || box.kind === 'hand' ? ink : palette.faint;
  return shape(
      'g', {transform: `translate(${x},${y - height})`, class: `box ${box.kind} ${box.tone}`},
      outline,
      shape('text', {'fill': ink, 'font-weight': isName ? 'bold' : 'normal'},
            ...rows(lines, LINE, LINE)),
      shape('text', {'font-size': SMALL, 'fill': detailInk},
            ...rows(details, lines.length * LINE + SMALL_LINE + 1, SMALL_LINE)));
}

function drawArrow(from: Placed, to: Placed, palette: Palette): SVGElement {
  const reach = to.width / 2 - GAP;
  const tip = {x: Math.min(Math.max(from.x, to.x - reach), to.x + reach), y: to.y - to.height};
  return arrow(`M${from.x},${from.y} V${from.floor + 5} H${tip.x} V${tip.y - 5}`,
               {x: tip.x, y: from.y}, tip, palette.tones[from.box.tone].line);
}

// It names the tones that are there, if there are several, in lines of this width.
function drawKey(tones: Set<Tone>, room: number, palette: Palette) {
  const key = shape('g', {'text-anchor': 'start', 'font-size': SMALL, 'fill': palette.faint});
  const isNamed = (tone: Tone) => tones.has(tone) && tones.size > 1;
  let [x, y, width] = [0, KEY_LINE, 0];
  for (const tone of (Object.keys(MEANINGS) as Tone[]).filter(isNamed)) {
    const {line, fill} = palette.tones[tone];
    const own = 17 + widthOf(MEANINGS[tone], SMALL);
    if (x > 0 && x + own > room) [x, y] = [0, y + KEY_LINE];
    key.append(shape('rect', {x, y: y - 10, width: 12, height: 12, fill, stroke: line}),
               shape('text', {x: x + 17, y}, MEANINGS[tone]));
    width = Math.max(width, x + own);
    x += own + GAP;
  }
  return {key, width, height: y};
}

// A label is broken into lines of so many `letters`. `room` is the width that there is.
export function drawFrames(picture: Box, letters: number, room: number, description: string,
                           palette: Palette): SVGElement {
  const boxes = layOut(measure(picture, letters));
  const left = Math.min(...boxes.map(({x, width}) => x - width / 2));
  const right = Math.max(...boxes.map(({x, width}) => x + width / 2));
  const top = Math.min(...boxes.map(({y, height}) => y - height));
  const {key, width, height} = drawKey(new Set(boxes.map(({box}) => box.tone)), room - 20, palette);
  const keyLeft = (left + right - width) / 2;
  key.setAttribute('transform', `translate(${keyLeft},0)`);
  return sheet(
      {left: Math.min(left, keyLeft), top, right: Math.max(right, keyLeft + width), bottom: height},
      description, palette,
      ...boxes.flatMap((to) => to.children.map((from) => drawArrow(from, to, palette))),
      ...boxes.map((box) => drawBox(box, palette)), key);
}
