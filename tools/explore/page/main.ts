// Ties the controls, the keys and the address to the step that is shown.

import {type Bookmark, inAddress, onFrame} from './bookmark';
import {byId, element} from './dom';
import {saveDrawing, showDrawing} from './drawing_view';
import {Move, MOVES, nextWithin, SEARCHES} from './moves';
import {DARK, LIGHT, paintPage} from './palette';
import {readRecording} from './recording';
import {Run} from './run';
import {showSource} from './source_view';
import {
  EVENT_NAMES, showContinuation, showOutput, showSentence, showVariables,
} from './text_views';

const TICK_PLACES = 400;

class Explorer {
  private index = 0;
  private dark = matchMedia('(prefers-color-scheme: dark)').matches;
  private readonly buttons = new Map<Move, HTMLElement>();
  private readonly slider = byId('slider') as HTMLInputElement;

  constructor(private readonly run: Run, private readonly bookmark: Bookmark) {}

  start(): void {
    const {files, cutShort, output, captures} = this.run.recording;
    if (files.length > 0) document.title = `${files[files.length - 1].name}, step by step`;
    byId('output-section').hidden = output.length === 0;
    byId('data-section').hidden = !this.run.hasData;
    const {classList} = byId('panels');
    classList.toggle('has-output', output.length > 0);
    classList.toggle('has-data', this.run.hasData);
    classList.toggle('has-captures', captures.length > 0);
    byId('notice').hidden = !cutShort;
    byId('notice').textContent = `Recording stopped after ${this.run.last.toLocaleString('en')} ` +
        'steps. The last step shows what became of the run.';
    this.addButtons('moves', MOVES);
    this.addButtons('searches', SEARCHES);
    this.addTicks();
    this.slider.max = String(this.run.last + 1);
    this.slider.addEventListener('input', () => this.goTo(this.slider.valueAsNumber - 1));
    byId('theme').addEventListener('click', () => this.switchTheme());
    for (const name of ['frames', 'data'] as const) {
      byId(`save-${name}`).addEventListener('click', () => saveDrawing(name, this.run, this.index));
    }
    addEventListener('keydown', (event) => this.press(event));
    addEventListener('resize', () => this.show());
    this.bookmark.follow(({step = 1, dark = this.dark}) => {
      this.index = Math.min(Math.max(step - 1, 0), this.run.last);
      this.dark = dark;
      this.show();
    });
  }

  private addButtons(group: string, moves: Move[]): void {
    for (const move of moves.filter((each) => each.isOfUse?.(this.run.recording) ?? true)) {
      const button = element('button', '', `${move.label} `, element('kbd', '', move.shownKey));
      button.title = move.title;
      button.addEventListener('click', (event) => this.make(move, event.shiftKey));
      this.buttons.set(move, button);
      byId(group).append(button);
    }
  }

  // Over the slider, a mark for each capture, abort, resume and error.
  private addTicks(): void {
    const ticks = new Map<number, string>();
    this.run.recording.steps.forEach(({event}, index) => {
      if (event in EVENT_NAMES) ticks.set(Math.round(index / this.run.last * TICK_PLACES), event);
    });
    for (const [place, event] of ticks) {
      const tick = byId('ticks').appendChild(element('i', event));
      tick.style.left = `${place / TICK_PLACES * 100}%`;
    }
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const move = [...this.buttons.keys()].find((each) => each.key === key);
    if (move !== undefined) {
      event.preventDefault();
      this.make(move, event.shiftKey);
    } else if (key === 't') {
      this.switchTheme();
    } else if (key === 's') {
      saveDrawing(event.shiftKey ? 'data' : 'frames', this.run, this.index);
    }
  }

  private make(move: Move, backwards: boolean): void {
    const target = move.target(this.run.recording, this.index, backwards);
    if (target !== undefined) this.goTo(target);
  }

  private switchTheme(): void {
    this.dark = !this.dark;
    this.goTo(this.index);
  }

  private goTo(index: number): void {
    this.index = index;
    this.show();
    this.bookmark.set({step: index + 1, dark: this.dark});
  }

  private show(): void {
    const {run, index} = this;
    const palette = this.dark ? DARK : LIGHT;
    paintPage(palette);
    this.slider.value = String(index + 1);
    byId('position').textContent =
        `Step ${(index + 1).toLocaleString('en')} of ${(run.last + 1).toLocaleString('en')}`;
    // A button that is truly disabled would lose the keyboard's focus.
    for (const [move, button] of this.buttons) {
      button.ariaDisabled = String(move.target(run.recording, index, false) === undefined);
    }
    showSentence(run, index);
    showSource(run.recording, index, (file, begin, end) =>
      this.goTo(nextWithin(run.recording, index, file, begin, end) ?? index));
    showContinuation(run, index);
    showVariables(run, index);
    showOutput(run, index);
    showDrawing('frames', run, index, palette);
    if (run.hasData) showDrawing('data', run, index, palette);
  }
}

const isInPlayground = location.href === 'about:srcdoc' && frameElement?.id === 'stepper';
const bookmark = isInPlayground ? onFrame(frameElement as HTMLElement) : inAddress();
readRecording(byId('recording').textContent ?? '').then(
    (recording) => new Explorer(new Run(recording), bookmark).start(),
    () => byId('sentence').replaceChildren('This browser cannot read the run: it needs one ' +
                                           'from 2023 or later, and the whole of the file.'));
