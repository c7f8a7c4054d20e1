// The colours. They are not in the style sheet, since a saved drawing has none.

import {Tone} from './frame_picture';

export interface Palette {
  scheme: 'light' | 'dark';
  paper: string;
  panel: string;
  rule: string;
  ink: string;
  faint: string;
  hand: string;
  // Every tone also differs in its outline or its words.
  tones: Record<Tone, {line: string; fill: string}>;
}

export const LIGHT: Palette = {
  scheme: 'light', paper: '#ffffff', panel: '#f5f6f8', rule: '#cfd4dc', ink: '#1b1f27',
  faint: '#59616e', hand: '#ffe58a',
  tones: {
    current: {line: '#1a5fd0', fill: '#eef4ff'},
    kept: {line: '#7d8594', fill: '#ffffff'},
    captured: {line: '#7a35c9', fill: '#ead9ff'},
    dropped: {line: '#c22f1f', fill: '#ffe9e5'},
    resumed: {line: '#0f7a43', fill: '#d3f5df'},
  },
};

export const DARK: Palette = {
  scheme: 'dark', paper: '#14171c', panel: '#1e232b', rule: '#3d4552', ink: '#e8ebf0',
  faint: '#a3abb8', hand: '#6b5810',
  tones: {
    current: {line: '#7fb0ff', fill: '#1a2740'},
    kept: {line: '#8b94a3', fill: '#14171c'},
    captured: {line: '#c9a0ff', fill: '#3a2459'},
    dropped: {line: '#ff8d80', fill: '#47201b'},
    resumed: {line: '#62d997', fill: '#143d28'},
  },
};

// Gives the style sheet a variable for each.
export function paintPage({scheme, tones, ...colours}: Palette): void {
  const {dataset, style} = document.documentElement;
  dataset.theme = style.colorScheme = scheme;
  for (const [name, colour] of Object.entries(colours)) style.setProperty(`--${name}`, colour);
  for (const [name, {line}] of Object.entries(tones)) style.setProperty(`--${name}`, line);
}
