// What Run, Step, Stop and Check do, and how the page shows what comes of them.

import {byId, counted} from '../../explore/page/dom';
import type {Failure, Outcome, Place, Progress, Purpose} from '../protocol';
import {onClick} from './controls';
import type {Editor} from './editor';
import {type Engine, Interpreter, type Listener} from './interpreter';
import {commandLine, fileNamed, isSheet, type Program, programOf, SWITCHES} from './program';
import type {Prompt} from './prompt';
import {Session, type SessionListener} from './session';
import type {StepsView} from './steps_view';
import {FUNCLANG} from './syntax';
import {Transcript} from './transcript';
import type {Workspace} from './workspace';

export interface Parts {
  engine: Promise<Engine>;
  workspace: Workspace;
  editor: Editor;
  prompt: Prompt;
  steps: StepsView;
  /** Has the prompt speak the language of the main file. */
  followLanguage(): void;
}

/** A slice that has not ended by now is inside one long operation. */
const PATIENCE_MILLISECONDS = 200;
const NO_PROGRAM = programOf('');
/** The command refuses this beside --check. */
const NOT_FOR_CHECKING = '--allow-write';

export class Runs {
  private readonly transcript = new Transcript();
  private session?: Session;
  private checker?: Interpreter;
  /** The program as the session began with it. Nothing for the tutorial's session. */
  private begunWith?: Program;
  /** The files that it has also been given with other text, so its places may be in either. */
  private readonly changedFiles = new Set<string>();
  /** What the last Run or Step read, unless an entry has come since. */
  private inputOfProgram?: string[];
  private isProgramsRun = false;
  private firstStep = 1;
  private status = '';
  private isStuck = false;
  private stuckTimer = 0;

  constructor(private readonly parts: Parts) {
    onClick('run', () => this.run());
    onClick('step', () => this.step());
    onClick('stop', () => this.stop());
    onClick('continue', () => this.session?.goOn());
    onClick('check', () => this.check());
  }

  get isBusy(): boolean {
    return this.checker !== undefined || /running|reading/.test(this.session?.phase ?? '');
  }

  /** What was typed for the program as it now stands. */
  get input(): string[] {
    return this.isCurrent() ? this.inputOfProgram ?? this.session?.input ?? [] : [];
  }

  run(): void {
    this.begin('run', this.parts.workspace.program);
  }

  /** It runs the program again, with what was typed for it, and records that. */
  step(step = this.isCurrent() ? this.firstStepNow() : 1, input = this.input): void {
    this.begin('step', this.parts.workspace.program, [...input]);
    this.firstStep = step;
  }

  type(line: string): void {
    if (this.checker !== undefined) return this.transcript.note('Wait for the check to end.');
    if (this.session === undefined) this.begin('prompt', this.parts.workspace.program);
    this.session?.type(line);
  }

  /** Its examples are in plain Funclang, whatever program is open. Says if the session is new. */
  prepareForTutorial(): boolean {
    const isNew = this.session === undefined || this.begunWith !== undefined || this.isBusy;
    if (isNew) this.begin('prompt');
    this.parts.steps.hide();
    return isNew;
  }

  endInput(): void {
    this.session?.endInput();
  }

  stop(): void {
    if (this.checker !== undefined || this.isStuck) {
      this.transcript.note(this.isStuck ? 'Ended. Its definitions are gone.' : 'Stopped.');
      return this.end();
    }
    if (!this.isBusy || this.session?.isStopping) return;
    this.session?.stop();
    this.stuckTimer = setTimeout(() => {
      this.isStuck = true;
      this.show();
    }, PATIENCE_MILLISECONDS);
  }

  /** For another program. */
  reset(): void {
    this.end();
    this.transcript.clear();
    this.parts.steps.forget();
    this.parts.editor.unmark();
  }

  /** The buttons and the status line. */
  show(): void {
    const {session, checker, parts: {workspace: {program}, prompt}} = this;
    const phase = session?.phase;
    const focused = document.querySelector<HTMLElement>('#actions :focus');
    byId('main-name').textContent = program.files.length > 1 ? program.main : '';
    byId('check').hidden = !program.files.some((file) => isSheet(program, file));
    byId('stop').hidden = !this.isBusy;
    byId('stop-label').textContent = this.isStuck ? 'End' : 'Stop';
    byId('continue').hidden = phase !== 'held' && phase !== 'paused';
    // Stop and Continue take each other's place, and so must take the focus.
    if (focused?.hidden) {
      byId(['stop', 'continue'].find((id) => !byId(id).hidden) ?? 'run').focus();
    }
    prompt.askForInput(phase === 'reading');

    let status = '';
    if (checker !== undefined) {
      status = 'Checking…';
    } else if (this.isStuck) {
      status = 'It will pause when one long operation is over. End drops the run now.';
    } else if (phase === 'running') {
      const waiting = session?.linesWaiting ?? 0;
      status = `Running${this.status && ': '}${this.status}` +
          (waiting > 0 ? `. ${counted(waiting, 'typed line')} waiting` : '');
    } else if (phase === 'reading') {
      status = 'Waiting for input';
    } else if (phase === 'held' || phase === 'paused') {
      status = `Paused${this.status && ': '}${this.status}`;
    } else if (session !== undefined && this.begunWith === undefined) {
      status = 'This REPL is the tutorial’s. Run goes back to the program.';
    } else if (session !== undefined) {
      status = this.isCurrent() ? this.status : 'Edited. Run again for the REPL to see the change.';
    }
    byId('status').textContent = status;
    byId('console').dataset.phase = checker !== undefined ? 'checking' : phase ?? 'none';
  }

  private isCurrent(): boolean {
    return JSON.stringify(this.begunWith) === JSON.stringify(this.parts.workspace.program);
  }

  private firstStepNow(): number {
    return this.parts.steps.stepOfProgram ?? 1;
  }

  private end(): void {
    this.session?.end();
    this.checker?.end();
    this.session = this.checker = this.begunWith = this.inputOfProgram = undefined;
    this.changedFiles.clear();
    this.noteStop();
    this.show();
  }

  private noteStop(): void {
    clearTimeout(this.stuckTimer);
    this.isStuck = false;
  }

  /** With no program, it is the tutorial's. */
  private begin(purpose: Purpose, program?: Program, replay: string[] = []): void {
    const {engine, workspace, prompt} = this.parts;
    // A session that begins for an entry must not wipe what went before.
    if (purpose === 'prompt') this.end();
    else this.reset();
    this.begunWith = structuredClone(program);
    this.isProgramsRun = purpose !== 'prompt';
    this.firstStep = 1;
    this.status = '';
    if (program === undefined) prompt.speak(FUNCLANG);
    else this.parts.followLanguage();
    this.session = new Session(
        engine, () => program ? workspace.program : NO_PROGRAM, purpose, replay, this.listener());
    this.show();
  }

  private printer(): Listener {
    return {
      print: (pieces, isCut) => this.transcript.print(pieces, isCut),
      crash: (reason) => {
        this.transcript.note(`The interpreter could not go on: ${reason}`);
        this.end();
      },
    };
  }

  private listener(): SessionListener {
    return {
      ...this.printer(),
      echo: (line, kind) => {
        if (kind === 'entry') this.noteEntry();
        this.transcript.echo(line, kind);
      },
      hear: (outcome) => this.hear(outcome),
      measure: (progress) => this.measure(progress),
      notePhase: () => {
        const {session} = this;
        if (session?.phase === 'over') return this.end();
        if (!session?.isStopping) this.noteStop();
        if (session?.phase === 'running') this.parts.editor.unmark();
        this.show();
      },
    };
  }

  private noteEntry(): void {
    this.inputOfProgram ??= [...this.session?.input ?? []];
    this.isProgramsRun = false;
    this.firstStep = 1;
    this.status = '';
    for (const {name, text} of this.begunWith?.files ?? []) {
      if (fileNamed(this.parts.workspace.program, name)?.text !== text) this.changedFiles.add(name);
    }
  }

  private hear({state, failure, exitStatus, steps}: Outcome): void {
    if (failure !== undefined) this.tellOf(failure);
    if (exitStatus !== undefined) {
      this.transcript.note(`The program called exit, with the status ${exitStatus}.`);
    }
    if (steps !== undefined) this.parts.steps.show(steps, this.firstStep, this.isProgramsRun);
    if (state === 'ready' && this.isProgramsRun) {
      const seconds = this.session?.seconds.toFixed(2);
      this.status = `${failure === undefined ? 'Finished' : 'Failed'} after ${seconds} s`;
    } else if (state === 'ready') {
      this.status = '';
    }
  }

  private tellOf(failure: Failure): void {
    const option = [...Object.keys(SWITCHES), '--max-heap', '--lang']
        .find((name) => failure.hint.includes(name));
    if (option !== undefined) this.transcript.note(`Here, ${option} is under Options.`);
    this.mark(failure.place, failure);
  }

  private measure({status, where, place}: Progress): void {
    this.status = status;
    if (this.session?.phase === 'held') {
      this.transcript.note(`Paused${where && ' at '}${where}. :where shows the continuation, ` +
                           'and Continue resumes it.');
      this.mark(place);
    }
    this.show();
  }

  /** Unless the text is no longer what the interpreter read. */
  private mark(place: Place | null, failure?: Failure): void {
    const {workspace, editor} = this.parts;
    if (place === null || this.begunWith === undefined) return;
    const file = fileNamed(workspace.program, place.file);
    if (file === undefined || this.changedFiles.has(file.name) ||
        file.text !== fileNamed(this.begunWith, file.name)?.text) {
      return;
    }
    if (file !== workspace.shown) workspace.reveal(file);
    editor.mark(place, failure);
  }

  private async check(): Promise<void> {
    const {program, shown} = this.parts.workspace;
    const sheet = [shown, ...program.files].find((file) => isSheet(program, file));
    if (sheet === undefined) return;
    this.reset();
    const options = program.options.filter((word) => word !== NOT_FOR_CHECKING);
    const words = commandLine({...program, options}, `--check=${sheet.name}`);
    this.checker = new Interpreter(this.parts.engine, this.printer());
    this.show();
    await this.checker.ask({ask: 'command', words}, {files: program.files});
    this.end();
  }
}
