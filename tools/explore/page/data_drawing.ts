// Draws a picture of data as SVG: boxes and arrows. A cdr goes to the right, all else goes down,
// and a variable's name stands above what it holds.

import {hierarchy, tree} from 'd3-hierarchy';

import {Cell, Row, Thing} from './data_picture';
import {Palette} from './palette';
import {NONE} from './recording';
import {arrow, Point, shape, sheet, SMALL, widthOf} from './svg';

const CELL = 26;
const CAPTION = 16;
const FIELD_NAME = 13;
const TAGS = 34;
const BETWEEN_PAIRS = 20;
const BETWEEN_ROWS = 28;
const BETWEEN_TREES = 26;
// How far an arrow that cuts across swings out before it turns.
const SWING = 28;
// Such arrows keep apart in a few lanes.
const LANE = 6;
const LANES = 3;

// A thing's upper left corner, its size, and the middle of each of its cells and tags.
interface Placed extends Point {
  thing: Thing;
  width: number;
  height: number;
  cellWidths: number[];
  tagXs: number[];
}

interface Block { placed: Placed[]; width: number; height: number }

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

function measure(thing: Thing): Placed {
  const widths = thing.cells.map(
      ({text, name}) => Math.max(CELL, widthOf(text) + 12, widthOf(name, SMALL) + 10));
  const width = Math.max(sum(widths), widthOf(thing.label, SMALL) + 12);
  const height = CELL + (thing.label === '' ? 0 : CAPTION) +
      (thing.cells.some(({name}) => name !== '') ? FIELD_NAME : 0);
  const cellWidths = widths.map((each) => each + (width - sum(widths)) / widths.length);
  return {thing, x: 0, y: 0, width, height, cellWidths, tagXs: []};
}

// The tags of a child leave room for its parent's arrow.
function layOutRow({things}: Row, isChild: boolean): Block {
  let [x, tagsEnd] = [0, isChild ? 22 : 0];
  const hasTags = things.some(({tags}) => tags.length > 0);
  const placed = things.map(measure);
  for (const each of placed) {
    Object.assign(each, {x, y: hasTags ? TAGS : 0});
    for (const {name} of each.thing.tags) {
      const width = Math.max(CELL, widthOf(name) + 14);
      tagsEnd = Math.max(tagsEnd, x) + width;
      each.tagXs.push(tagsEnd - width / 2 - x);
    }
    x += each.width + BETWEEN_PAIRS;
  }
  return {placed, width: Math.max(x - BETWEEN_PAIRS, tagsEnd),
          height: Math.max(...placed.map(({y, height}) => y + height))};
}

function move({placed}: Block, x: number, y: number): Placed[] {
  return placed.map((each) => ({...each, x: each.x + x, y: each.y + y}));
}

function layOutTree(root: Row): Block {
  const rows = hierarchy(root);
  const blocks = new Map(
      rows.descendants().map(({data}) => [data, layOutRow(data, data !== root)]));
  const blockOf = ({data}: {data: Row}) => blocks.get(data) as Block;
  const nodes = tree<Row>().nodeSize([1, 1]).separation(
      (a, b) => (blockOf(a).width + blockOf(b).width) / 2 + BETWEEN_PAIRS)(rows).descendants();
  const tops = [0];
  for (const node of nodes) {
    tops[node.depth + 1] =
        Math.max(tops[node.depth + 1] ?? 0, tops[node.depth] + blockOf(node).height + BETWEEN_ROWS);
  }
  const left = Math.min(...nodes.map((node) => node.x - blockOf(node).width / 2));
  const right = Math.max(...nodes.map((node) => node.x + blockOf(node).width / 2));
  const placed = nodes.flatMap(
      (node) => move(blockOf(node), node.x - blockOf(node).width / 2 - left, tops[node.depth]));
  return {placed, width: right - left, height: tops[tops.length - 1]};
}

// The trees follow one another as words do, in lines of this width.
function layOutForest(roots: Row[], room: number): Block {
  const forest: Block = {placed: [], width: 0, height: 0};
  let [x, y] = [0, 0];
  for (const block of roots.map(layOutTree)) {
    if (x > 0 && x + block.width > room) [x, y] = [0, forest.height];
    forest.placed.push(...move(block, x, y));
    forest.width = Math.max(forest.width, x + block.width);
    forest.height = Math.max(forest.height, y + block.height);
    x += block.width + BETWEEN_TREES;
  }
  return forest;
}

function middleOfCell({x, y, height, cellWidths}: Placed, index: number): Point {
  return {x: x + sum(cellWidths.slice(0, index)) + cellWidths[index] / 2, y: y + height - CELL / 2};
}

function drawCell(cell: Cell, index: number, holder: Placed, palette: Palette): SVGElement {
  const {x, y} = middleOfCell(holder, index);
  const width = holder.cellWidths[index];
  const top = holder.y + (holder.thing.label === '' ? 0 : CAPTION);
  return shape(
      'g', {class: cell.changed ? 'cell changed' : 'cell'},
      shape('rect', {x: x - width / 2, y: top, width, height: holder.y + holder.height - top,
                     fill: cell.changed ? palette.hand : palette.paper, stroke: palette.ink}),
      shape('text', {x, 'y': top + FIELD_NAME, 'font-size': SMALL, 'fill': palette.faint},
            cell.name),
      cell.object === NONE ? shape('text', {x, y: y + 5, fill: palette.ink}, cell.text) :
                             shape('circle', {cx: x, cy: y, r: 3.5, fill: palette.ink}));
}

function drawThing(placed: Placed, palette: Palette): SVGElement {
  const {thing, x, y, width, height, tagXs} = placed;
  const {line, fill} = palette.tones.current;
  const tags = thing.tags.flatMap(({name, isInHand}, i) => {
    const from = {x: x + tagXs[i], y: y - TAGS + 19};
    // An arrow that ended over a cdr would seem to mean the cdr.
    const reach = thing.shape === 'pair' ? placed.cellWidths[0] - 5 : width - 8;
    const tip = {x: Math.min(from.x, x + reach), y};
    const half = widthOf(name) / 2 + 3;
    return [
      shape('rect', {x: from.x - half, y: y - TAGS, width: 2 * half, height: 19, rx: 3,
                     fill: isInHand ? palette.hand : fill}),
      shape('text', {'x': from.x, 'y': from.y - 5, 'class': 'tag', 'font-weight': 'bold',
                     'fill': isInHand ? palette.ink : line}, name),
      arrow(`M${from.x},${from.y} v4 H${tip.x} V${y - 3}`, {x: tip.x, y: from.y}, tip, line),
    ];
  });
  return shape(
      'g', {class: `thing ${thing.shape}`},
      shape('rect', {x, y, width, height, fill, stroke: palette.ink}),
      shape('text', {'x': x + width / 2, 'y': y + SMALL, 'font-size': SMALL, 'fill': palette.ink,
                     'class': 'caption'}, thing.label),
      ...thing.cells.map((cell, i) => drawCell(cell, i, placed, palette)), ...tags);
}

// It sets off downwards, and comes to what is lower from above, and to anything else from beneath.
// If there are things in between, it goes round to their left.
function drawPointer(from: Point, to: Placed, all: Placed[], colour: string): SVGElement {
  const start = from.y + CELL / 2;
  const isLower = to.y > start;
  const tip = {x: to.x + 8, y: isLower ? to.y : to.y + to.height};
  // It runs straight down past any tags.
  const end = isLower ? Math.max(start, to.y - (to.tagXs.length > 0 ? TAGS : 5)) : tip.y + 5;
  const between = all.filter(({x, y, width, height}) =>
    y + height > Math.min(start, end) + 1 && y < Math.max(start, end) &&
    x < Math.max(from.x, tip.x) && x + width > Math.min(from.x, tip.x));
  const swing = isLower ? Math.min(SWING, end - start) * 0.8 : SWING;
  const last = {x: tip.x, y: isLower ? end - swing : end + swing - 5};
  const lane = LANE * (1 + all.indexOf(to) % LANES);
  const turn = end + (isLower ? -4 : lane);
  const middle = between.length === 0 ?
      `C${from.x},${start + swing} ${last.x},${last.y} ${tip.x},${end}` :
      `v${lane / 2 + 2} H${Math.min(...between.map(({x}) => x)) - lane} V${turn} H${tip.x}`;
  return arrow(`M${from.x},${from.y} V${start} ${middle} V${tip.y + (isLower ? -4 : 4)}`,
               {x: tip.x, y: end}, tip, colour);
}

// `room` is the width that there is.
export function drawData(roots: Row[], room: number, description: string,
                         palette: Palette): SVGElement {
  const {placed, width, height} = layOutForest(roots, room - 36);
  const {ink} = palette;
  const byObject = new Map(placed.map((each) => [each.thing.object, each]));
  const pointers = placed.flatMap((holder, at) => holder.thing.cells.flatMap(({object}, i) => {
    const to = byObject.get(object);
    if (to === undefined) return [];
    const isNext = holder.thing.shape === 'pair' && i === 1 && to === placed[at + 1] &&
        to.x - holder.x - holder.width < BETWEEN_PAIRS + 1 && to.y === holder.y;
    const from = middleOfCell(holder, i);
    return isNext ? arrow(`M${from.x},${from.y} H${to.x - 3}`, from, {x: to.x, y: from.y}, ink) :
                    drawPointer(from, to, placed, ink);
  }));
  return sheet({left: -LANE * LANES, top: 0, right: width, bottom: height}, description, palette,
               ...placed.map((each) => drawThing(each, palette)), ...pointers);
}
