// The drawing's colours. Every tone also differs in its outline or its words.

import {Tone} from './picture';

export interface Palette {
  paper: string;
  ink: string;
  faint: string;
  hand: string;
  tones: Record<Tone, {line: string; fill: string}>;
}

export const LIGHT: Palette = {
  paper: '#ffffff', ink: '#1b1f27', faint: '#59616e', hand: '#ffe58a',
  tones: {
    current: {line: '#1a5fd0', fill: '#eef4ff'},
    kept: {line: '#7d8594', fill: '#ffffff'},
    captured: {line: '#7a35c9', fill: '#ead9ff'},
    dropped: {line: '#c22f1f', fill: '#ffe9e5'},
    resumed: {line: '#0f7a43', fill: '#d3f5df'},
  },
};

export const DARK: Palette = {
  paper: '#14171c', ink: '#e8ebf0', faint: '#a3abb8', hand: '#6b5810',
  tones: {
    current: {line: '#7fb0ff', fill: '#1a2740'},
    kept: {line: '#8b94a3', fill: '#14171c'},
    captured: {line: '#c9a0ff', fill: '#3a2459'},
    dropped: {line: '#ff8d80', fill: '#47201b'},
    resumed: {line: '#62d997', fill: '#143d28'},
  },
};
