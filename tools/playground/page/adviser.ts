// Asks the interpreter what the editor needs to know: a file's language, the built-in names and
// their reference. It has a session of its own, in which nothing of the user's is ever run.

import type {Answers, Language, SourceFile} from '../protocol';
import {type Engine, Interpreter} from './interpreter';
import {commandLine, fileNamed, PRELUDE, type Program} from './program';

/** A text can choose its language only near its start. */
const OPENING = 20_000;

function opening({name, text}: SourceFile): SourceFile {
  return {name, text: text.slice(0, OPENING)};
}

export class Adviser {
  private interpreter?: Interpreter;
  private names: Promise<string[]> = Promise.resolve([]);
  /** All that the names depend on. */
  private basis = '';
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly engine: Promise<Engine>, private readonly program: () => Program) {}

  languageOf(file: SourceFile): Promise<Language | undefined> {
    return this.inTurn((interpreter) => this.askLanguage(interpreter, file));
  }

  builtInNames(): Promise<string[]> {
    return this.inTurn(() => this.names);
  }

  /** Empty if the reference has no line for it. */
  async referenceFor(name: string): Promise<string> {
    if (!(await this.builtInNames()).includes(name) || name.startsWith(':')) return '';
    const help = await this.inTurn((interpreter) => interpreter.ask({ask: 'help', text: name}));
    return help.startsWith('No built-in') ? '' : help.trimEnd();
  }

  /** In whatever encoding the command would take. */
  decode(name: string, bytes: Uint8Array): Promise<Answers['open']> {
    return this.inTurn((interpreter) =>
      interpreter.ask({ask: 'open', text: name}, {files: [{name, text: bytes}]}));
  }

  /** One at a time, since each may replace the interpreter. */
  private inTurn<T>(act: (interpreter: Interpreter) => Promise<T>): Promise<T> {
    const turn = this.last.then(async () => act(await this.upToDate()));
    this.last = turn;
    return turn;
  }

  private async askLanguage(interpreter: Interpreter, file?: SourceFile) {
    if (file === undefined) return undefined;
    const opened = await interpreter.ask({ask: 'open', text: file.name}, {files: [opening(file)]});
    return 'language' in opened ? opened.language : undefined;
  }

  private async upToDate(): Promise<Interpreter> {
    const program = this.program();
    const main = fileNamed(program, program.main);
    const libraries =
        new Set(program.files.flatMap(({text}) => text.match(/(?<=")std\/[a-z]+(?=")/g) ?? []));
    const options =
        program.options.map((word) => word.startsWith(PRELUDE) ? '--no-prelude' : word);
    const words =
        commandLine({...program, options}, ...[...libraries].flatMap((name) => ['-l', name]));
    const basisIn = async (interpreter: Interpreter) =>
      JSON.stringify([words, await this.askLanguage(interpreter, main)]);
    if (this.interpreter && await basisIn(this.interpreter) === this.basis) return this.interpreter;

    this.interpreter?.end();
    const crash = () => {
      this.interpreter = undefined;
      this.last = Promise.resolve();
    };
    const interpreter = new Interpreter(this.engine, {print() {}, crash});
    this.interpreter = interpreter;
    const files = main && [opening(main)];
    await interpreter.ask({ask: 'begin', words, purpose: 'prompt'}, {files});
    this.basis = await basisIn(interpreter);
    this.names = interpreter.ask({ask: 'names'});
    return interpreter;
  }
}
