// The two drawings in the page, and saving them. Each shows less and less until it fits.

import {drawData} from './data_drawing';
import {pictureOfData} from './data_picture';
import {byId, download, element} from './dom';
import {drawFrames} from './frame_drawing';
import {pictureOfFrames} from './frame_picture';
import {LIGHT, Palette} from './palette';
import {Run} from './run';

export type DrawingName = 'frames' | 'data';
interface Size { width: number; height: number }

// A drawing breaks its labels before it shrinks past the first. Past the second it could hardly be
// read, so it shows less.
const GOOD_SCALE = 0.85;
const LEAST_SCALE = 0.72;

const FRAME_EXTENTS = [
  {captures: 5, atTop: 6, atBottom: 2, marks: 4},
  {captures: 3, atTop: 6, atBottom: 2, marks: 4},
  {captures: 3, atTop: 4, atBottom: 2, marks: 2},
  {captures: 3, atTop: 3, atBottom: 1, marks: 1},
  {captures: 2, atTop: 2, atBottom: 1, marks: 1},
  {captures: 1, atTop: 2, atBottom: 0, marks: 1},
  {captures: 1, atTop: 1, atBottom: 0, marks: 0},
];
const LETTERS_IN_LINE = [36, 24, 16];

const DATA_EXTENTS = [
  {objects: 32, pairsInRow: 10, fields: 10},
  {objects: 24, pairsInRow: 8, fields: 8},
  {objects: 16, pairsInRow: 6, fields: 6},
  {objects: 10, pairsInRow: 5, fields: 4},
  {objects: 6, pairsInRow: 4, fields: 3},
  {objects: 3, pairsInRow: 3, fields: 2},
];

// In order of preference, each with the least scale that it may have.
type Choices = Generator<[SVGElement, number]>;

function* ofFrames(run: Run, index: number, width: number, palette: Palette): Choices {
  for (const [least, extents, widths] of [
    [GOOD_SCALE, FRAME_EXTENTS.slice(0, 1), LETTERS_IN_LINE.slice(0, 2)],
    [LEAST_SCALE, FRAME_EXTENTS.slice(0, 2), LETTERS_IN_LINE.slice(0, 2)],
    [LEAST_SCALE, FRAME_EXTENTS.slice(1), LETTERS_IN_LINE],
  ] as const) {
    for (const extent of extents) {
      const picture = pictureOfFrames(run, index, extent);
      for (const letters of widths) {
        yield [drawFrames(picture, letters, width, describe(run, index), palette), least];
      }
    }
  }
}

function* ofData(run: Run, index: number, width: number, palette: Palette): Choices {
  for (const extent of DATA_EXTENTS) {
    const roots = pictureOfData(run, index, extent);
    for (const least of roots.length > 0 ? [1, LEAST_SCALE] : []) {
      yield [drawData(roots, width / least, describe(run, index), palette), least];
    }
  }
}

function describe(run: Run, index: number): string {
  return run.recording.text(run.recording.steps[index].sentence).replace(/\p{Cc}/gu, '');
}

function sizeOf(drawing: SVGElement): Size {
  const [width, height] = ['width', 'height'].map((side) => Number(drawing.getAttribute(side)));
  return {width, height};
}

// In a narrow window, the panel grows to hold its drawing.
function roomIn(panel: HTMLElement): Size {
  const grows = getComputedStyle(panel).flexGrow === '0';
  return {width: panel.offsetWidth - 3, height: grows ? Infinity : panel.offsetHeight - 3};
}

// If none fits, it is the fullest that is not too wide, and that scrolls. Data scrolls sooner than
// lose most of itself.
function bestDrawing(name: DrawingName, run: Run, index: number, palette: Palette) {
  const room = roomIn(byId(name));
  let narrowEnough: SVGElement | undefined;
  let smallest: SVGElement | undefined;
  for (const [drawing, least] of
           (name === 'frames' ? ofFrames : ofData)(run, index, room.width, palette)) {
    const {width, height} = sizeOf(smallest = drawing);
    if (width * least > room.width) continue;
    if (height * least <= room.height || (name === 'data' && least < 1)) return drawing;
    narrowEnough ??= drawing;
  }
  return narrowEnough ?? smallest;
}

export function showDrawing(name: DrawingName, run: Run, index: number, palette: Palette): void {
  const panel = byId(name);
  const drawing = bestDrawing(name, run, index, palette);
  if (drawing === undefined) {
    return panel.replaceChildren(element('p', 'aside', 'No variable holds any data to draw.'));
  }
  const {width, height} = sizeOf(drawing);
  const room = roomIn(panel);
  const most = parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;
  const fitting = room.height / height;
  const scale = Math.min(most, room.width / width, fitting >= LEAST_SCALE ? fitting : GOOD_SCALE);
  drawing.setAttribute('width', String(Math.floor(width * scale)));
  drawing.setAttribute('height', String(Math.floor(height * scale)));
  panel.replaceChildren(drawing);
}

// Always on white, for a slide. SVG is XML, which cannot hold control characters.
export function saveDrawing(name: DrawingName, run: Run, index: number): void {
  const drawing = bestDrawing(name, run, index, LIGHT);
  if (drawing === undefined) return;
  const text = new XMLSerializer().serializeToString(drawing);
  download(`${name === 'data' ? 'data-at-' : ''}step-${index + 1}.svg`,
           text.replace(/\p{Cc}/gu, ' '), 'image/svg+xml');
}
