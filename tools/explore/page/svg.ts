// What the two drawings share: the measure of text, arrows, and the sheet that they are on.

import {Palette} from './palette';

export const FONT = 15;
export const SMALL = 12;
const LETTER = 0.602;
const MARGIN = 8;
const ARROWHEAD = 7;

export interface Point { x: number; y: number }
export interface Bounds { left: number; top: number; right: number; bottom: number }

export function shape(tag: string, attributes: Record<string, string | number>,
                      ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

// East Asian text and emoji take two columns.
export function widthOf(text: string, size = FONT): number {
  const wide = text.match(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60\u{1f000}-\u{3ffff}]/gu) ?? [];
  return ([...text].length + wide.length) * LETTER * size;
}

// `path` stops short of `tip`, and heads for it from the direction of `from`.
export function arrow(path: string, from: Point, tip: Point, colour: string): SVGElement {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x) * 180 / Math.PI;
  return shape(
      'g', {class: 'arrow'},
      shape('path', {'d': path, 'fill': 'none', 'stroke': colour, 'stroke-width': 1.8,
                     'stroke-linejoin': 'round'}),
      shape('path', {d: `M0,0 l${-ARROWHEAD},-4.5 v9 z`, fill: colour,
                     transform: `translate(${tip.x},${tip.y}) rotate(${angle})`}));
}

export function sheet({left, top, right, bottom}: Bounds, description: string, palette: Palette,
                      ...parts: SVGElement[]): SVGElement {
  const [x, y] = [left - MARGIN, top - MARGIN];
  const [width, height] = [right - left + 2 * MARGIN, bottom - top + 2 * MARGIN];
  return shape(
      'svg', {
        'viewBox': `${x} ${y} ${width} ${height}`, width, height, 'role': 'img',
        'font-family': '"DejaVu Sans Mono", Menlo, Consolas, monospace', 'font-size': FONT,
        'text-anchor': 'middle', 'style': 'white-space: pre',
      },
      shape('title', {}, description), shape('rect', {x, y, width, height, fill: palette.paper}),
      ...parts);
}
