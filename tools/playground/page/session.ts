// One run of a program, and the REPL that follows it. It asks for slice after slice of the run, and
// between two of them it can be held, or be given a line that was typed.

import type {Outcome, Purpose, RunRequest, SourceFile, Standing, Supplies} from '../protocol';
import {type Engine, Interpreter, type Listener} from './interpreter';
import {commandLine, fileNamed, type Program} from './program';

/**
 * A run that is held is only suspended, so nothing about it changes, however deep it is. It is
 * interrupted, as Ctrl-C would, only if the REPL is wanted meanwhile.
 */
export type Phase = Outcome['state'] | 'held';

export interface SessionListener extends Listener {
  /** A line that was typed is now being used. */
  echo(line: string, as: 'entry' | 'input'): void;
  hear(outcome: Outcome): void;
  noteHold(standing: Standing): void;
  /** Something that the status line or the buttons show has changed. */
  noteChange(): void;
}

const PROGRESS_MILLISECONDS = 250;
/** A slice that has not ended so long after Stop is inside one long operation. */
const PATIENCE_MILLISECONDS = 1000;

export class Session {
  phase: Phase = 'running';
  /** How far Stop has got, while it waits for the slice to end. */
  stopping?: 'asked' | 'stuck';
  /** The time, memory and depth of the run in hand, once it has been measured. */
  status = '';
  /** Until the REPL has had one, whatever happens is the program's own doing. */
  hasHadEntry = false;
  /** All that the program itself has read. An empty one was the end of the input. */
  readonly input: string[] = [];
  readonly begunWith: Program;
  /** The files that it has also been given with other text, for :load and require. */
  private readonly changedFiles = new Set<string>();
  private readonly interpreter: Interpreter;
  /** As at a terminal, these go to the program if it reads, and otherwise to the REPL. */
  private typedAhead: string[] = [];
  /** Whether one was typed while the run was held, and that is not yet interrupted. */
  private entryWaits = false;
  /** Of the slices so far, so it leaves out pauses and waits. */
  private milliseconds = 0;
  private nextProgress = PROGRESS_MILLISECONDS;
  private stuckTimer = 0;
  private standing!: Standing;
  /**
   * The last collection or measurement that was asked for, and the worker answers in order. A chore
   * does not move the run, so Stop can hold that at once.
   */
  private chore: Promise<unknown> = Promise.resolve();
  /** Has `afterChore` go on now, if it is waiting. */
  private cutWaitShort?: () => void;

  /** `replay` is read before anything is asked of the user. */
  constructor(
      engine: Promise<Engine>, private readonly program: () => Program, readonly purpose: Purpose,
      private readonly replay: string[], private readonly listener: SessionListener) {
    this.interpreter = new Interpreter(engine, listener);
    this.begunWith = structuredClone(program());
    const {files} = this.begunWith;
    void this.runSlice({ask: 'begin', words: commandLine(this.begunWith), purpose}, {files});
  }

  get isBusy(): boolean {
    return this.phase === 'running' || this.phase === 'reading';
  }

  get seconds(): number {
    return this.milliseconds / 1000;
  }

  get linesWaiting(): number {
    return this.typedAhead.length;
  }

  /** Whether a place that it gives in a file of this name is surely in this text. */
  hasOnlySeen({name, text}: SourceFile): boolean {
    return !this.changedFiles.has(name) && fileNamed(this.begunWith, name)?.text === text;
  }

  type(line: string): void {
    if (this.phase === 'held' && line.trim() === ':continue') return this.goOn();
    this.typedAhead.push(line);
    if (this.phase === 'held') this.makeWayForEntry();
    else if (this.phase === 'running') this.listener.noteChange();
    else this.proceedFrom(this.phase);
  }

  endInput(): void {
    if (this.phase === 'reading') this.feed('');
  }

  stop(): void {
    if (!this.isBusy || this.stopping !== undefined) return;
    this.typedAhead = [];
    this.entryWaits = false;
    this.setStopping('asked');
    this.stuckTimer = setTimeout(() => this.setStopping('stuck'), PATIENCE_MILLISECONDS);
    if (this.phase === 'reading') this.hold();
    else this.cutWaitShort?.();
  }

  goOn(): void {
    if (this.phase === 'held') void this.afterChore('wake');
    else if (this.phase === 'paused') this.type(':continue');
  }

  end(): void {
    clearTimeout(this.stuckTimer);
    this.interpreter.end();
  }

  private setPhase(phase: Phase): void {
    if (phase === this.phase) return;
    this.phase = phase;
    this.listener.noteChange();
  }

  private setStopping(stopping: Session['stopping']): void {
    clearTimeout(this.stuckTimer);
    this.stopping = stopping;
    this.listener.noteChange();
  }

  private async runSlice(request: RunRequest, supplies?: Supplies): Promise<void> {
    this.setPhase('running');
    const outcome = await this.askAndTime(request, supplies);
    if (outcome.standing !== undefined) this.standing = outcome.standing;
    this.listener.hear(outcome);
    if (outcome.state === 'running' && !this.stopping && this.milliseconds >= this.nextProgress) {
      this.measure();
    }
    if (outcome.collectsNext) this.chore = this.askAndTime({ask: 'wake'});
    this.proceedFrom(outcome.state);
  }

  private async askAndTime(request: RunRequest, supplies?: Supplies): Promise<Outcome> {
    const start = performance.now();
    const outcome = await this.interpreter.ask(request, supplies);
    this.milliseconds += performance.now() - start;
    return outcome;
  }

  private async afterChore(ask: 'wake' | 'interrupt'): Promise<void> {
    this.setPhase('running');
    await new Promise<void>((resolve) => {
      this.cutWaitShort = resolve;
      void this.chore.then(() => resolve());
    });
    if (this.stopping) this.hold();
    else void this.runSlice({ask});
  }

  private proceedFrom(state: Outcome['state']): void {
    if (state === 'running' || state === 'reading') {
      if (this.stopping) return this.hold();
      if (this.entryWaits) return this.makeWayForEntry();
      // One that is running may have asked whether there is any.
      const input = this.interpreter.wantsInput ? this.nextInput() : undefined;
      if (input !== undefined) return this.feed(input);
      return state === 'running' ? void this.afterChore('wake') : this.setPhase(state);
    }
    if (this.stopping) this.setStopping(undefined);
    this.entryWaits = false;
    this.replay.length = 0;
    const entry = state !== 'over' ? this.typedAhead.shift() : undefined;
    if (entry === undefined) this.setPhase(state);
    else this.enter(entry);
  }

  private makeWayForEntry(): void {
    this.entryWaits = true;
    void this.afterChore(this.standing.forEntry === 'moves' ? 'wake' : 'interrupt');
  }

  private enter(text: string): void {
    const {files} = this.program();
    for (const file of files) {
      if (!this.hasOnlySeen(file)) this.changedFiles.add(file.name);
    }
    this.hasHadEntry = true;
    this.status = '';
    this.milliseconds = 0;
    this.nextProgress = PROGRESS_MILLISECONDS;
    this.listener.echo(text, 'entry');
    void this.runSlice({ask: 'enter', text}, {files});
  }

  private nextInput(): string | undefined {
    if (this.replay.length > 0) return this.replay.shift();
    const line = this.typedAhead.shift();
    return line === undefined ? undefined : `${line}\n`;
  }

  private feed(input: string): void {
    if (!this.hasHadEntry) this.input.push(input);
    this.listener.echo(input, 'input');
    void this.runSlice({ask: 'wake'}, {input});
  }

  private measure(): void {
    this.nextProgress = this.milliseconds + PROGRESS_MILLISECONDS;
    this.chore = this.interpreter.ask({ask: 'status', seconds: this.seconds}).then((status) => {
      this.status = status;
      this.listener.noteChange();
    });
  }

  private hold(): void {
    // The last figures may be well behind.
    this.status = '';
    this.measure();
    this.setPhase('held');
    this.setStopping(undefined);
    this.listener.noteHold(this.standing);
    if (this.typedAhead.length > 0) this.makeWayForEntry();
  }
}
