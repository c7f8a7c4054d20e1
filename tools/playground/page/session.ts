// One run of a program, and the REPL that follows it. It asks for slice after slice of the run, and
// between two of them it can be held, or be given a line that was typed.

import type {Outcome, Progress, Purpose, RunRequest, Supplies} from '../protocol';
import {type Engine, Interpreter, type Listener} from './interpreter';
import {commandLine, type Program} from './program';

/**
 * A run that is held is only suspended, so nothing about it changes, however deep it is. It is
 * interrupted, as Ctrl-C would, only if the REPL is wanted meanwhile.
 */
export type Phase = Outcome['state'] | 'held';

export interface SessionListener extends Listener {
  /** A line that was typed is now being used. */
  echo(line: string, as: 'entry' | 'input'): void;
  hear(outcome: Outcome): void;
  /** Of a run that is long, or has just been held. */
  measure(progress: Progress): void;
  notePhase(): void;
}

const PROGRESS_MILLISECONDS = 250;

export class Session {
  phase: Phase = 'running';
  /** Whether Stop waits for the slice to end. */
  isStopping = false;
  /** All that the program has read. An empty one was the end of the input. */
  readonly input: string[] = [];
  private readonly interpreter: Interpreter;
  /** As at a terminal, these go to the program if it reads, and otherwise to the REPL. */
  private typedAhead: string[] = [];
  /** Of the slices so far, so it leaves out pauses and waits. */
  private milliseconds = 0;
  private nextProgress = PROGRESS_MILLISECONDS;

  /** `replay` is read before anything is asked of the user. */
  constructor(
      engine: Promise<Engine>, private readonly program: () => Program, purpose: Purpose,
      private readonly replay: string[], private readonly listener: SessionListener) {
    this.interpreter = new Interpreter(engine, listener);
    const {files} = program();
    void this.runSlice({ask: 'begin', words: commandLine(program()), purpose}, {files});
  }

  get seconds(): number {
    return this.milliseconds / 1000;
  }

  get linesWaiting(): number {
    return this.typedAhead.length;
  }

  type(line: string): void {
    if (this.phase === 'held' && line.trim() === ':continue') return this.goOn();
    this.typedAhead.push(line);
    if (this.phase === 'held') void this.runSlice({ask: 'interrupt'});
    else if (this.phase === 'running') this.listener.notePhase();
    else this.proceedFrom(this.phase);
  }

  endInput(): void {
    if (this.phase === 'reading') this.feed('');
  }

  stop(): void {
    this.typedAhead = [];
    this.isStopping = true;
    if (this.phase === 'reading') void this.hold();
  }

  goOn(): void {
    if (this.phase === 'held') void this.runSlice({ask: 'wake'});
    else if (this.phase === 'paused') this.type(':continue');
  }

  end(): void {
    this.interpreter.end();
  }

  private setPhase(phase: Phase): void {
    if (phase === this.phase) return;
    this.phase = phase;
    if (phase !== 'running') this.isStopping = false;
    this.listener.notePhase();
  }

  private async runSlice(request: RunRequest, supplies?: Supplies): Promise<void> {
    this.setPhase('running');
    const start = performance.now();
    const outcome = await this.interpreter.ask(request, supplies);
    this.milliseconds += performance.now() - start;
    this.listener.hear(outcome);
    if (outcome.state === 'running' && !this.isStopping && this.milliseconds >= this.nextProgress) {
      this.nextProgress = this.milliseconds + PROGRESS_MILLISECONDS;
      this.listener.measure(await this.progress());
    }
    this.proceedFrom(outcome.state);
  }

  private proceedFrom(state: Outcome['state']): void {
    if (state === 'running' || state === 'reading') {
      if (this.isStopping) return void this.hold();
      // One that is running may have asked whether there is any.
      const input = this.interpreter.wantsInput ? this.nextInput() : undefined;
      if (input !== undefined) return this.feed(input);
      return state === 'running' ? void this.runSlice({ask: 'wake'}) : this.setPhase(state);
    }
    this.replay.length = 0;
    const entry = state !== 'over' ? this.typedAhead.shift() : undefined;
    if (entry === undefined) return this.setPhase(state);
    this.listener.echo(entry, 'entry');
    this.isStopping = false;
    this.milliseconds = 0;
    this.nextProgress = PROGRESS_MILLISECONDS;
    void this.runSlice({ask: 'enter', text: entry}, {files: this.program().files});
  }

  private nextInput(): string | undefined {
    if (this.replay.length > 0) return this.replay.shift();
    const line = this.typedAhead.shift();
    return line === undefined ? undefined : `${line}\n`;
  }

  private feed(input: string): void {
    this.input.push(input);
    this.listener.echo(input, 'input');
    void this.runSlice({ask: 'wake'}, {input});
  }

  private progress(): Promise<Progress> {
    return this.interpreter.ask({ask: 'progress', seconds: this.seconds});
  }

  private async hold(): Promise<void> {
    this.setPhase('running');
    const progress = await this.progress();
    this.setPhase('held');
    this.listener.measure(progress);
    if (this.typedAhead.length > 0) void this.runSlice({ask: 'interrupt'});
  }
}
