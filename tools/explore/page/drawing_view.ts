// The drawing in the page, and saving it.

import {byId} from './dom';
import {draw} from './drawing';
import {LIGHT, Palette} from './palette';
import {MOST_CAPTURES, pictureOf} from './picture';
import {Run} from './run';

// Smaller than this it could not be read, and so it scrolls.
const LEAST_SCALE = 0.75;

function drawStep(run: Run, index: number, palette: Palette): SVGElement {
  const marks = [...byId('source').querySelectorAll('mark')];
  const inHand = marks.map((mark) => mark.textContent).join(' ');
  const description = run.recording.steps[index].sentence.replace(/\p{Cc}/gu, '');
  // Older continuations give way until it fits.
  for (let most = MOST_CAPTURES; ; most--) {
    const drawing = draw(pictureOf(run, index, inHand, most), description, palette);
    const width = Number(drawing.getAttribute('width')) * LEAST_SCALE;
    if (most === 1 || width <= byId('drawing').clientWidth) return drawing;
  }
}

export function showDrawing(run: Run, index: number, palette: Palette): void {
  const place = byId('drawing');
  const drawing = drawStep(run, index, palette);
  const [width, height] = ['width', 'height'].map((side) => Number(drawing.getAttribute(side)));
  place.replaceChildren();
  const most = parseFloat(getComputedStyle(document.documentElement).fontSize) / 14;
  const heightIsFree = place.clientHeight < 100;
  const fitting = Math.min(place.clientWidth / width,
                           heightIsFree ? most : (place.clientHeight - 1) / height, most);
  const scale = Math.max(fitting, LEAST_SCALE);
  drawing.setAttribute('width', String(Math.floor(width * scale)));
  drawing.setAttribute('height', String(Math.floor(height * scale)));
  place.append(drawing);
}

// Always on white, for a slide. SVG is XML, which cannot hold control characters.
export function saveDrawing(run: Run, index: number): void {
  const text = new XMLSerializer().serializeToString(drawStep(run, index, LIGHT));
  const link = document.createElement('a');
  link.href = URL.createObjectURL(
      new Blob([text.replace(/\p{Cc}/gu, ' ')], {type: 'image/svg+xml'}));
  link.download = `step-${index + 1}.svg`;
  link.click();
  URL.revokeObjectURL(link.href);
}
