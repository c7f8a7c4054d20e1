// The stepper. It is the very page that --explore writes, in a frame.

import {type Bookmark, onFrame} from '../../explore/page/bookmark';
import {byId, download, element} from '../../explore/page/dom';
import {onClick} from './controls';
import type {Theme} from './theme';

export class StepsView {
  private bookmark?: Bookmark;
  private page = '';
  private step = 1;
  private isOfProgram = false;

  /** `press` hears the keys, which the frame would keep to itself. */
  constructor(
      private readonly theme: Theme, private readonly press: (event: KeyboardEvent) => void,
      private readonly focusEditor: () => void) {
    onClick('edit', () => this.hide());
    onClick('save-steps', () => download('run.html', this.page, 'text/html'));
    theme.follow((dark) => this.bookmark?.set({step: this.step, dark}));
  }

  get isShown(): boolean {
    return !byId('steps').hidden;
  }

  /** Nothing if the steps are of an entry, or there are none. */
  get stepOfProgram(): number | undefined {
    return this.bookmark !== undefined && this.isOfProgram ? this.step : undefined;
  }

  show(page: string, step: number, isOfProgram: boolean): void {
    const frame = element('iframe', '') as HTMLIFrameElement;
    frame.id = 'stepper';
    frame.title = 'The run, step by step';
    frame.srcdoc = this.page = page;
    frame.addEventListener('load', () => {
      frame.contentWindow?.addEventListener('keydown', this.press);
      frame.contentWindow?.focus();
    });
    this.isOfProgram = isOfProgram;
    this.bookmark = onFrame(frame);
    this.bookmark.set({step, dark: this.theme.isDark});
    this.bookmark.follow((view) => {
      this.step = view.step ?? step;
      if (view.dark !== this.theme.isDark) this.theme.toggle();
    });
    this.setShown(true);
    byId('frame').replaceChildren(frame);
  }

  hide(): void {
    if (!this.isShown) return;
    this.setShown(false);
    byId('frame').replaceChildren();
    this.page = '';
    this.focusEditor();
  }

  forget(): void {
    this.hide();
    this.bookmark = undefined;
  }

  private setShown(isShown: boolean): void {
    byId('steps').hidden = byId('edit').hidden = byId('save-steps').hidden = !isShown;
    byId('code').hidden = byId('console').hidden = byId('step').hidden = isShown;
  }
}
