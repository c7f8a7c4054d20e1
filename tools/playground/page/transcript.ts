// The output, with what was typed among it. It keeps only the latest, so that a flood costs the
// page no more than a few thousand lines do.

import {byId, element} from '../../explore/page/dom';
import {MOST_OUTPUT, type Printed, weightOf} from '../protocol';

/** A note is the page's own. */
type Kind = Printed['stream'] | 'entry' | 'input' | 'note';

interface Piece {
  kind: Kind;
  text: string;
}

const LONGEST_PIECE = 2000;
/** In a flood only about a screenful is drawn, until it has been quiet for so long. */
const SCREENFUL = 3000;
const QUIET_MILLISECONDS = 300;

export class Transcript {
  private readonly output = byId('output');
  private readonly scroller = byId('transcript');
  private readonly cut = byId('cut');
  private pieces: Piece[] = [];
  private weight = 0;
  /** The elements of the pieces that have been drawn. */
  private readonly spans = new WeakMap<Piece, HTMLElement>();
  private isDrawingDue = false;
  private floodTimer?: number;
  /** Where the next drawing is to leave it. With none, it follows the end if it was there. */
  private scrollTo?: 'start' | 'end';

  clear(): void {
    this.pieces = [];
    this.weight = 0;
    this.cut.hidden = true;
    this.scrollTo = 'end';
    this.output.replaceChildren();
  }

  print(pieces: Printed[], isCut: boolean): void {
    if (isCut) {
      this.pieces = [];
      this.weight = 0;
      this.noteFlood();
    }
    for (const {stream, text} of pieces) this.add(stream, text);
  }

  /** Input follows whatever the program has asked. */
  echo(line: string, kind: 'entry' | 'input'): void {
    this.scrollTo = 'end';
    if (kind === 'input') this.add(kind, line);
    else this.addLine(kind, `$ ${line.replaceAll('\n', '\n  ')}`);
  }

  note(text: string): void {
    this.addLine('note', text);
  }

  scrollToStart(): void {
    this.scrollTo = 'start';
    this.drawSoon();
  }

  private addLine(kind: Kind, text: string): void {
    const isAtLineStart = this.pieces.at(-1)?.text.endsWith('\n') ?? true;
    this.add(kind, `${isAtLineStart ? '' : '\n'}${text}\n`);
  }

  private add(kind: Kind, text: string): void {
    if (text === '') return;
    const {pieces} = this;
    const last = pieces.at(-1);
    if (last?.kind === kind && last.text.length < LONGEST_PIECE) last.text += text;
    else pieces.push({kind, text});
    this.weight += weightOf(text);
    while (this.weight > MOST_OUTPUT && this.weight - weightOf(pieces[0].text) >= MOST_OUTPUT) {
      this.weight -= weightOf(pieces[0].text);
      pieces.shift();
      this.noteFlood();
    }
    this.drawSoon();
  }

  private noteFlood(): void {
    this.cut.hidden = false;
    clearTimeout(this.floodTimer);
    this.floodTimer = setTimeout(() => {
      this.floodTimer = undefined;
      this.drawSoon();
    }, QUIET_MILLISECONDS);
  }

  /** Laying text out takes long, so it is done at most once for each frame. */
  private drawSoon(): void {
    if (!this.isDrawingDue) requestAnimationFrame(() => this.draw());
    this.isDrawingDue = true;
  }

  private draw(): void {
    const {scroller, output, pieces} = this;
    const isInFlood = this.floodTimer !== undefined;
    const follows = this.scrollTo !== undefined || isInFlood ||
        scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
    let first = isInFlood ? pieces.length : 0;
    for (let weight = 0; first > 0 && weight < SCREENFUL;) weight += weightOf(pieces[--first].text);

    // What is already there is left alone, since the user may have selected it.
    const wanted = pieces.slice(first).map((piece) => this.spanOf(piece));
    const kept = new Set<Element>(wanted);
    for (const span of [...output.children]) {
      if (!kept.has(span)) span.remove();
    }
    wanted.reduceRight<Element | null>(
        (next, span) => span.isConnected ? span : output.insertBefore(span, next), null);
    if (follows) scroller.scrollTop = this.scrollTo === 'start' ? 0 : scroller.scrollHeight;
    this.scrollTo = undefined;
    this.isDrawingDue = false;
  }

  private spanOf(piece: Piece): HTMLElement {
    const span = this.spans.get(piece) ?? element('span', piece.kind, piece.text);
    this.spans.set(piece, span);
    const text = span.firstChild as Text;
    if (text.length < piece.text.length) text.appendData(piece.text.slice(text.length));
    return span;
  }
}
