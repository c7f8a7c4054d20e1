// The tutorial and the rest of the manual, beside the editor. The tutorial's examples are typed at
// the prompt by a button.

import {byId, element} from '../../explore/page/dom';
import {button, dialog, onClick} from './controls';
import {FUNCLANG, isUnfinished} from './syntax';

export interface ManualListener {
  /** Makes the REPL ready for the tutorial. */
  prepare(): void;
  enter(entry: string): void;
  edit(text: string): void;
}

const TUTORIAL = 'tutorial.md';
const HELP = 'playground.md';

function withoutResults(example: string): string {
  return example.replace(/\n?[ ]*\/\/ (expect|error):.*/g, '');
}

/** As a terminal would take them, if the text were pasted. */
function entriesOf(example: string): string[] {
  const entries: string[] = [];
  for (const line of withoutResults(example).split('\n')) {
    const last = entries.at(-1);
    if (last && isUnfinished(last, FUNCLANG)) entries.push(`${entries.pop()}\n${line}`);
    else if (line.trim() !== '') entries.push(line);
  }
  return entries;
}

export class ManualView {
  private readonly text = byId('manual-text');
  /** The pages that led here, with how far each was scrolled. */
  private readonly trail: [string, number][] = [];
  private page = '';

  /** `pages` are the project's own, so they can be trusted as HTML. */
  constructor(
      private readonly pages: Record<string, string>, private readonly listener: ManualListener) {
    onClick('tutorial', () => {
      if (this.page !== TUTORIAL) this.follow(TUTORIAL);
      else this.setShown(byId('manual').hidden);
    });
    for (const id of ['help', 'help-in-options']) {
      onClick(id, () => (dialog('options-dialog').close(), this.follow(HELP)));
    }
    onClick('close-manual', () => this.setShown(false));
    onClick('back', () => {
      const [page, scrolled] = this.trail.pop() ?? [TUTORIAL, 0];
      this.turnTo(page);
      this.setShown(true);
      this.text.scrollTop = scrolled;
    });
    this.text.addEventListener('click', (event) => {
      const link = (event.target as Element).closest('a')?.dataset.to;
      if (link === undefined) return;
      event.preventDefault();
      this.follow(link);
    });
  }

  /** On a narrow screen there is room for only one of them. */
  makeWayForEditor(): void {
    if (!byId('manual').hidden && byId('code').offsetParent === null) this.setShown(false);
  }

  /** `link` is such as "control.md#prompts". */
  private follow(link: string): void {
    const [page, heading] = link.split('#');
    if (this.page !== '') this.trail.push([this.page, this.text.scrollTop]);
    this.turnTo(page || this.page);
    this.setShown(true);
    this.text.querySelector(`[data-anchor="${heading}"]`)?.scrollIntoView();
  }

  private setShown(isShown: boolean): void {
    byId('manual').hidden = !isShown;
    byId('tutorial').ariaPressed = String(isShown && this.page === TUTORIAL);
    (isShown ? this.text : byId('tutorial')).focus();
  }

  private turnTo(page: string): void {
    this.page = page;
    this.text.innerHTML = this.pages[page];
    this.text.scrollTop = 0;
    byId('help').hidden = page === HELP;
    byId('back').hidden = this.trail.length === 0;
    if (page === TUTORIAL) this.addButtons();
  }

  private addButtons(): void {
    let latest = '';
    for (const code of this.text.querySelectorAll('code')) {
      const text = code.textContent;
      if (code.parentElement?.tagName === 'PRE') {
        latest = text;
        code.parentElement.after(element(
            'p', 'try', button('Try it', () => this.run(text)),
            button('Open in the editor', () => this.listener.edit(withoutResults(text)))));
      } else if (/^:\w+ ./.test(text)) {
        const example = latest;
        code.replaceWith(button(text, () => this.obey(text, example), 'command'));
      }
    }
  }

  private run(example: string): void {
    this.listener.prepare();
    for (const entry of entriesOf(example)) this.listener.enter(entry);
  }

  /** First it defines whatever the command uses of the example before it. */
  private obey(command: string, example: string): void {
    this.listener.prepare();
    for (const entry of entriesOf(example)) {
      const name = /^\(define \((\S+)/.exec(entry)?.[1];
      if (name !== undefined && command.includes(`(${name} `)) this.listener.enter(entry);
    }
    this.listener.enter(command);
  }
}
