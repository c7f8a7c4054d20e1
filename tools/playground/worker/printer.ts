// Passes output to the page as it is printed. In a flood it sends only the latest, now and then.

import {type FromWorker, MOST_OUTPUT, type Printed, weightOf} from '../protocol';

const PERIOD_MILLISECONDS = 50;
const MOST_MESSAGES_IN_PERIOD = 10;
const LONGEST_PIECE = 2000;

export class Printer {
  private pieces: Printed[] = [];
  private weight = 0;
  private isCut = false;
  private endOfPeriod = 0;
  private messagesLeft = 0;

  constructor(private readonly post: (message: FromWorker) => void) {}

  print(stream: Printed['stream'], text: string): void {
    const last = this.pieces.at(-1);
    if (last?.stream === stream && last.text.length < LONGEST_PIECE) last.text += text;
    else this.pieces.push({stream, text});
    this.weight += weightOf(text);
    if (this.weight > 2 * MOST_OUTPUT) this.dropOldest();

    const now = performance.now();
    if (now > this.endOfPeriod) {
      this.endOfPeriod = now + PERIOD_MILLISECONDS;
      this.messagesLeft = MOST_MESSAGES_IN_PERIOD;
    }
    if (this.messagesLeft > 0) {
      // A long text is already part of a flood.
      this.messagesLeft = this.weight > LONGEST_PIECE ? 0 : this.messagesLeft - 1;
      this.flush();
    }
  }

  flush(): void {
    if (this.pieces.length === 0) return;
    this.post({pieces: this.pieces, isCut: this.isCut});
    this.pieces = [];
    this.weight = 0;
    this.isCut = false;
  }

  private dropOldest(): void {
    let first = this.pieces.length;
    for (this.weight = 0; first > 0 && this.weight < MOST_OUTPUT;) {
      this.weight += weightOf(this.pieces[--first].text);
    }
    this.isCut ||= first > 0;
    this.pieces = this.pieces.slice(first);
  }
}
