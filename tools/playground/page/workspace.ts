// The program that is open, and which of its files is shown. Every change goes through here, and
// is kept at once.

import {byId, element} from '../../explore/page/dom';
import type {SourceFile} from '../protocol';
import {button, notify} from './controls';
import {fileNamed, PRELUDE, type Program, standsAlone} from './program';
import {type Kept, Store} from './store';

export interface WorkspaceListener {
  /** Another program has taken the place of the last. */
  open(): void;
  /** Its text, its files or its options have changed. */
  change(): void;
  show(file: SourceFile): void;
}

export class Workspace {
  readonly store = new Store(notify);
  program!: Program;
  shown!: SourceFile;
  /** Whether it is an example or a link, just as it came. */
  isUntouched = true;
  /** Whether it has changes that the browser has refused to keep. */
  private isAtRisk = false;

  constructor(private readonly listener: WorkspaceListener) {
    addEventListener('beforeunload', (event) => this.isAtRisk && event.preventDefault());
  }

  /** False if the user would rather stay with work that is not kept. */
  open(program: Program, kept?: Kept, link = kept?.link): boolean {
    if (this.isAtRisk && !confirm('Your changes are not kept in this browser. Leave them?')) {
      return false;
    }
    this.program = structuredClone(program);
    this.isUntouched = kept === undefined;
    this.isAtRisk = false;
    this.store.turnTo(kept, link);
    this.shown = fileNamed(this.program, program.main) ?? this.program.files[0];
    this.listener.open();
    this.show(this.shown);
    return true;
  }

  show(file: SourceFile): void {
    this.shown = file;
    this.followShown();
    this.reveal(file);
  }

  /** The same, when it is not the user's choice. */
  reveal(file: SourceFile): void {
    this.shown = file;
    this.showTabs();
    this.listener.show(file);
  }

  /** After the program has been changed in place. */
  keep(): void {
    this.followShown();
    this.isUntouched = false;
    this.isAtRisk = !this.store.keep(this.program);
    this.listener.change();
  }

  /** One with the same name is replaced. */
  add(file: SourceFile): void {
    const {files} = this.program;
    const index = files.findIndex(({name}) => name === file.name);
    files[index < 0 ? files.length : index] = file;
    this.show(file);
    this.keep();
  }

  setOptions(options: string[]): void {
    this.program.options = options;
    // A file that has just been made the prelude is no longer the one to run.
    if (options.includes(PRELUDE + this.program.main)) this.chooseMain();
    this.reveal(this.shown);
    this.keep();
  }

  renameShown(name: string): void {
    const {program, shown} = this;
    if (program.main === shown.name) program.main = name;
    program.options =
        program.options.map((word) => word === PRELUDE + shown.name ? PRELUDE + name : word);
    shown.name = name;
    this.show(shown);
    this.keep();
  }

  /** It must not be the only one. */
  removeShown(): void {
    const {program, shown} = this;
    program.files = program.files.filter((file) => file !== shown);
    program.options = program.options.filter((word) => word !== PRELUDE + shown.name);
    this.reveal(fileNamed(program, program.main) ?? this.chooseMain());
    this.keep();
  }

  /** Run runs the last that was shown, of the files that are programs in themselves. */
  private followShown(): void {
    const {program, shown} = this;
    if (shown.name !== program.main && standsAlone(program, shown)) program.main = shown.name;
  }

  private chooseMain(): SourceFile {
    const {program} = this;
    program.main = '';
    const main = program.files.find((file) => standsAlone(program, file)) ?? program.files[0];
    program.main = main.name;
    return main;
  }

  private showTabs(): void {
    const tabs = byId('tabs');
    const hadFocus = tabs.contains(document.activeElement);
    tabs.replaceChildren(...this.program.files.map((file) => {
      const tab = button('', () => this.show(file), 'tab');
      tab.append(element('bdi', '', file.name));
      tab.ariaCurrent = String(file === this.shown);
      return tab;
    }));
    if (hadFocus) tabs.querySelector<HTMLElement>('[aria-current=true]')?.focus();
  }
}
