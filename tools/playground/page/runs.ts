// What Run, Step, Stop and Check do, and where the page shows what comes of them.

import type {Failure, Outcome, Place, Purpose, Standing} from '../protocol';
import {onClick} from './controls';
import type {Editor} from './editor';
import {type Engine, Interpreter, type Listener} from './interpreter';
import {commandLine, fileNamed, isSameText, isSheet, programOf, SWITCHES} from './program';
import type {Prompt} from './prompt';
import {showControls} from './run_controls';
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

const NO_PROGRAM = programOf('');
/** The command refuses this beside --check. */
const NOT_FOR_CHECKING = '--allow-write';
/** By the exit status. */
const VERDICTS = ['Every test passed', 'Not every test passed', 'It could not be checked'];
const ADVICE_ON_HOLD = {
  stays: ':where shows the continuation, and Continue resumes it.',
  moves: 'Continue resumes it, and using the REPL now would first let it run to a later call.',
  ends: 'Continue resumes it, and using the REPL now would end it.',
};

export class Runs {
  private readonly transcript = new Transcript();
  private session?: Session;
  private isForTutorial = false;
  private checker?: Interpreter;
  private verdict = '';
  /** Where the stepper is to open. */
  private firstStep = 1;

  constructor(private readonly parts: Parts) {
    onClick('run', () => this.run());
    onClick('step', () => this.step());
    onClick('stop', () => this.session?.stopping === 'stuck' ? this.drop() : this.stop());
    onClick('continue', () => (parts.steps.hide(), this.session?.goOn()));
    onClick('check', () => this.check());
  }

  get isBusy(): boolean {
    return this.checker !== undefined || this.session?.isBusy === true;
  }

  /** What was typed for the program as it now stands. */
  get input(): string[] {
    return this.currentSession?.input ?? [];
  }

  run(): void {
    this.reset();
    this.begin('run');
  }

  /** It runs the program again, with what was typed for it, and records that. */
  step(step = this.currentSession && this.parts.steps.stepOfProgram, input = this.input): void {
    this.reset();
    this.firstStep = step ?? 1;
    this.begin('step', [...input]);
  }

  type(line: string): void {
    if (this.session === undefined) this.begin('prompt');
    this.session?.type(line);
  }

  /** Its examples need plain Funclang, whatever program is open. */
  prepareForTutorial(): void {
    const {session, parts: {prompt, steps}} = this;
    steps.hide();
    const isPlain = session?.begunWith.options.length === 0 && prompt.speaks(FUNCLANG);
    if (isPlain && (this.isForTutorial || !session.isBusy)) return;
    if (session !== undefined) {
      this.transcript.note('The tutorial has begun a new REPL, with none of those definitions.');
    }
    this.endSession();
    this.begin('prompt', [], true);
  }

  endInput(): void {
    this.session?.endInput();
  }

  stop(): void {
    if (this.checker !== undefined) this.transcript.note('Stopped.');
    this.endCheck();
    this.session?.stop();
  }

  /** Nothing is left of what has been run. */
  reset(): void {
    this.verdict = '';
    this.endSession();
    this.endCheck();
    this.transcript.clear();
    this.parts.steps.forget();
    this.parts.editor.unmark();
  }

  noteEdit(): void {
    this.verdict = '';
    this.show();
  }

  show(): void {
    const {session, isForTutorial, verdict, parts: {workspace: {program}, prompt}} = this;
    showControls({program, session, isForTutorial, verdict, isChecking: Boolean(this.checker)});
    prompt.askForInput(session?.phase === 'reading');
  }

  /** Unless the program has changed since it began. */
  private get currentSession(): Session | undefined {
    const {session, parts: {workspace: {program}}} = this;
    return session?.begunWith.main === program.main && isSameText(session.begunWith, program) ?
        session : undefined;
  }

  private begin(purpose: Purpose, replay: string[] = [], isForTutorial = false): void {
    const {engine, workspace, prompt, followLanguage} = this.parts;
    this.isForTutorial = isForTutorial;
    if (isForTutorial) prompt.speak(FUNCLANG);
    else followLanguage();
    const program = () => isForTutorial ? NO_PROGRAM : workspace.program;
    this.session = new Session(engine, program, purpose, replay, this.listener());
    this.show();
  }

  private endSession(): void {
    this.session?.end();
    this.session = undefined;
    this.show();
  }

  private endCheck(): void {
    this.checker?.end();
    this.checker = undefined;
    this.show();
  }

  private drop(): void {
    this.transcript.note('Ended. Its definitions are gone.');
    this.endSession();
  }

  private printer(end: () => void): Listener {
    return {
      print: (pieces, isCut) => this.transcript.print(pieces, isCut),
      crash: (reason) => {
        this.transcript.note(`The interpreter could not go on: ${reason}`);
        end();
      },
    };
  }

  private listener(): SessionListener {
    let phase = '';
    return {
      ...this.printer(() => this.endSession()),
      echo: (line, kind) => {
        this.verdict = '';
        this.transcript.echo(line, kind);
      },
      hear: (outcome) => this.hear(outcome),
      noteHold: (standing) => this.tellOfHold(standing),
      noteChange: () => {
        const earlier = phase;
        phase = this.session?.phase ?? '';
        if (phase === 'running' && earlier !== phase) this.parts.editor.unmark();
        if (phase === 'over') this.endSession();
        this.show();
      },
    };
  }

  private hear({state, failure, exitStatus, steps}: Outcome): void {
    const {session} = this;
    const isOfProgram = session?.hasHadEntry === false && session.purpose !== 'prompt';
    if (failure !== undefined) this.tellOfFailure(failure);
    if (exitStatus !== undefined) {
      this.transcript.note(`The program called exit, with the status ${exitStatus}.`);
    }
    if (steps) this.parts.steps.show(steps, isOfProgram ? this.firstStep : 1, isOfProgram);
    if (state === 'ready' && isOfProgram) {
      this.verdict = `${failure ? 'Failed' : 'Finished'} after ${session.seconds.toFixed(2)} s`;
    }
  }

  private tellOfFailure(failure: Failure): void {
    const option = [...Object.keys(SWITCHES), '--max-heap', '--lang']
        .find((name) => failure.hint.includes(name));
    if (option !== undefined) this.transcript.note(`Here, ${option} is under Options.`);
    this.mark(failure.place, failure);
  }

  private tellOfHold({where, place, forEntry}: Standing): void {
    this.transcript.note(`Paused${where && ' at '}${where}. ${ADVICE_ON_HOLD[forEntry]}`);
    this.mark(place);
  }

  private mark(place: Place | null, failure?: Failure): void {
    const {workspace, editor} = this.parts;
    const file = place && fileNamed(workspace.program, place.file);
    if (!file || !this.session?.hasOnlySeen(file)) return;
    if (file !== workspace.shown) workspace.reveal(file);
    editor.mark(place, failure);
  }

  /** A REPL that is idle stays, so that a test that fails can be tried there. */
  private async check(): Promise<void> {
    const {engine, steps, workspace: {program, shown}} = this.parts;
    const sheet = [shown, ...program.files].find((file) => isSheet(program, file));
    if (sheet === undefined) return;
    if (this.session?.phase !== 'ready') this.endSession();
    this.endCheck();
    this.verdict = '';
    this.transcript.clear();
    steps.hide();
    const options = program.options.filter((word) => word !== NOT_FOR_CHECKING);
    const words = commandLine({...program, options}, `--check=${sheet.name}`);
    this.checker = new Interpreter(engine, this.printer(() => this.endCheck()));
    this.show();
    const status = await this.checker.ask({ask: 'command', words}, {files: program.files});
    this.verdict = VERDICTS[Math.min(status, VERDICTS.length - 1)];
    this.transcript.scrollToStart();
    this.endCheck();
  }
}
