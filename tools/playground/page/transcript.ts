// The output, with what was typed among it. It keeps only the latest, so that a flood costs the
// page no more than a few thousand lines do.

import {byId, element} from '../../explore/page/dom';
import {MOST_OUTPUT, type Printed, weightOf} from '../protocol';

/** A note is the page's own. */
type Kind = Printed['stream'] | 'entry' | 'input' | 'note';

const LONGEST_PIECE = 2000;

export class Transcript {
  private readonly output = byId('output');
  private readonly scroller = byId('transcript');
  private readonly cut = byId('cut');
  /** Not yet shown. Laying text out takes long, so it is done once for each frame. */
  private pending: {kind: Kind, text: string}[] = [];
  private pendingWeight = 0;
  private shownWeight = 0;
  private isAtLineStart = true;
  private follows = true;

  clear(): void {
    this.output.replaceChildren();
    this.cut.hidden = true;
    this.pending = [];
    this.pendingWeight = this.shownWeight = 0;
    this.isAtLineStart = this.follows = true;
  }

  print(pieces: Printed[], isCut: boolean): void {
    if (isCut) {
      this.clear();
      this.cut.hidden = false;
    }
    for (const {stream, text} of pieces) this.add(stream, text);
  }

  /** Input follows whatever the program has asked. */
  echo(line: string, kind: 'entry' | 'input'): void {
    this.follows = true;
    if (kind === 'input') this.add(kind, line);
    else this.addLine(kind, `$ ${line.replaceAll('\n', '\n  ')}`);
  }

  note(text: string): void {
    this.addLine('note', text);
  }

  private addLine(kind: Kind, text: string): void {
    this.add(kind, `${this.isAtLineStart ? '' : '\n'}${text}\n`);
  }

  private add(kind: Kind, text: string): void {
    if (text === '') return;
    if (this.pending.length === 0) requestAnimationFrame(() => this.show());
    this.pending.push({kind, text});
    this.pendingWeight += weightOf(text);
    this.isAtLineStart = text.endsWith('\n');
    // A tab in the background has no frames.
    if (this.pendingWeight > 4 * MOST_OUTPUT) this.show();
  }

  private show(): void {
    const {scroller, output} = this;
    const follows =
        this.follows || scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
    for (const {kind, text} of this.pending) {
      const last = output.lastElementChild;
      if (last?.className === kind && last.textContent.length < LONGEST_PIECE) {
        (last.firstChild as Text).appendData(text);
      } else {
        output.append(element('span', kind, text));
      }
    }
    this.shownWeight += this.pendingWeight;
    this.pending = [];
    this.pendingWeight = 0;
    for (let first = output.firstElementChild; first !== null; first = output.firstElementChild) {
      const rest = this.shownWeight - weightOf(first.textContent);
      if (rest < MOST_OUTPUT) break;
      first.remove();
      this.shownWeight = rest;
      this.cut.hidden = false;
    }
    if (follows) scroller.scrollTop = scroller.scrollHeight;
    this.follows = false;
  }
}
