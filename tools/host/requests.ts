// Nothing can interrupt WebAssembly, so the module polls for what signals would tell it on Linux.
// See gc/safepoint.h.

import type {Terminal} from './platform';

const TIMEOUT = 4;
const INTERRUPT = 8;
const PROGRESS = 64;
const SUSPEND = 256;
const MOST_CHECKS = 4096;
// In milliseconds.
const LONG_GAP = 10;
const REPEAT = 200;

export class Requests {
  private deadline = Infinity;
  private nextProgress = Infinity;
  private endOfSlice = Infinity;
  private lastPoll = 0;
  private checks = 1;
  private seen = 0;

  constructor(private readonly terminal: Terminal) {}

  /** Zero stops it. Once it is due it repeats, to end a write that blocks afterwards. */
  startTimer(seconds: number): void {
    this.deadline = seconds > 0 ? performance.now() + 1000 * seconds : Infinity;
  }

  askForProgress(): void {
    this.nextProgress = performance.now() + REPEAT;
  }

  suspendAfter(milliseconds: number): void {
    this.endOfSlice = performance.now() + milliseconds;
  }

  /** Time that is spent waiting for a person is no progress. In a slice, no input can arrive. */
  noteWait(isReady: boolean): void {
    if (this.nextProgress < Infinity) this.askForProgress();
    if (!isReady && this.endOfSlice < Infinity) this.endOfSlice = 0;
  }

  /** The requests that are due, and above them how many checks may pass before the next poll. */
  poll(): number {
    const now = performance.now();
    // A program whose every step is slow must poll at every step.
    this.checks = now - this.lastPoll > LONG_GAP ? 1 : Math.min(2 * this.checks, MOST_CHECKS);
    this.lastPoll = now;
    const requests = this.seen | this.takeDue(now);
    this.seen = 0;
    return requests | (this.checks << 16);
  }

  /** Whether a stop has just come, as a signal would in a wait. The next poll still gives it. */
  stopArrives(): boolean {
    const due = this.takeDue(performance.now());
    this.seen |= due;
    return (due & (TIMEOUT | INTERRUPT)) !== 0;
  }

  private takeDue(now: number): number {
    let requests = this.terminal.takeInterrupt() ? INTERRUPT : 0;
    if (now >= this.deadline) {
      requests |= TIMEOUT;
      this.deadline = now + REPEAT;
    }
    if (now >= this.endOfSlice) requests |= SUSPEND;
    if (now >= this.nextProgress) {
      requests |= PROGRESS;
      this.askForProgress();
    }
    return requests;
  }
}
