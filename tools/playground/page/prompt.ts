// The line under the output, where entries for the REPL and a program's input are typed.

import {defaultKeymap, history, historyKeymap, insertNewlineAndIndent} from '@codemirror/commands';
import {Compartment} from '@codemirror/state';
import {EditorView, keymap, placeholder} from '@codemirror/view';

import {byId} from '../../explore/page/dom';
import type {Language} from '../protocol';
import {assistance, type Knowledge} from './assistance';
import {codeStyle} from './code_style';
import {FUNCLANG, isUnfinished, syntaxOf} from './syntax';

export interface PromptListener {
  type(line: string): void;
  endInput(): void;
}

export class Prompt {
  private readonly view: EditorView;
  private readonly mode = new Compartment();
  private language = FUNCLANG;
  private isForInput = false;
  private readonly entries: string[] = [];
  /** How far Up has gone back, and what was being typed before it did. */
  private recalled = 0;
  private draft = '';

  constructor(knowledge: Knowledge, private readonly listener: PromptListener) {
    const keys = keymap.of([
      {key: 'Enter', run: () => this.enter(), shift: insertNewlineAndIndent},
      {key: 'ArrowUp', run: () => this.recall(1)},
      {key: 'ArrowDown', run: () => this.recall(-1)},
      {key: 'Ctrl-d', run: () => this.isForInput && (listener.endInput(), true)},
      ...defaultKeymap, ...historyKeymap,
    ]);
    const extensions = [
      codeStyle('REPL and input'), EditorView.lineWrapping, history(), keys, this.mode.of([]),
      assistance(() => this.isForInput ? undefined : this.language, knowledge, () => this.entries),
    ];
    this.view = new EditorView({parent: byId('prompt'), extensions});
    byId('end-input').addEventListener('click', () => listener.endInput());
    this.reconfigure();
  }

  focus(): void {
    this.view.focus();
  }

  speaks(language: Language): boolean {
    return language.name === this.language.name;
  }

  speak(language: Language): void {
    if (this.speaks(language)) return;
    this.language = language;
    this.reconfigure();
  }

  askForInput(isForInput: boolean): void {
    if (isForInput === this.isForInput) return;
    this.isForInput = isForInput;
    this.reconfigure();
    if (isForInput) this.focus();
  }

  /** So that Up recalls it. */
  remember(entry: string): void {
    if (entry !== this.entries.at(-1)) this.entries.push(entry);
    this.recalled = 0;
  }

  private reconfigure(): void {
    const {isForInput, language} = this;
    byId('sigil').textContent = isForInput ? '›' : '$';
    byId('end-input').hidden = !isForInput;
    this.view.dispatch({effects: this.mode.reconfigure(isForInput ?
        placeholder('The program is waiting for you to type a line') :
        [placeholder('Try an expression here, or :help'), syntaxOf(language)])});
  }

  private replaceText(insert: string): void {
    const changes = {from: 0, to: this.view.state.doc.length, insert};
    this.view.dispatch({changes, selection: {anchor: insert.length}, scrollIntoView: true});
  }

  private enter(): boolean {
    const text = this.view.state.doc.toString();
    if (!this.isForInput) {
      if (text.trim() === '') return true;
      if (isUnfinished(text, this.language)) return insertNewlineAndIndent(this.view);
      this.remember(text);
    }
    this.replaceText('');
    this.listener.type(text);
    return true;
  }

  /** Within an entry of several lines, the arrows move the cursor. */
  private recall(direction: 1 | -1): boolean {
    const {doc, selection} = this.view.state;
    const wanted = this.recalled + direction;
    const isUntouched = doc.toString() === this.entries.at(-this.recalled) && this.recalled > 0 &&
        selection.main.head === doc.length;
    const isAtEdge = doc.lineAt(selection.main.head).number === (direction > 0 ? 1 : doc.lines);
    if (!(isUntouched || isAtEdge) || wanted < 0 || wanted > this.entries.length) return false;
    if (this.recalled === 0) this.draft = doc.toString();
    this.recalled = wanted;
    this.replaceText(wanted === 0 ? this.draft : this.entries[this.entries.length - wanted]);
    return true;
  }
}
