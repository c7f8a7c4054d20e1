// The editor. It shows one file at a time, and each has its own cursor and its own undoing.

import {defaultKeymap, history, historyKeymap, indentSelection} from '@codemirror/commands';
import {searchKeymap} from '@codemirror/search';
import {Compartment, EditorState, type Extension} from '@codemirror/state';
import {EditorView, keymap, lineNumbers, placeholder, type ViewUpdate} from '@codemirror/view';

import {byId} from '../../explore/page/dom';
import type {Failure, Language, Place, SourceFile} from '../protocol';
import {assistance, type Knowledge, nameAround} from './assistance';
import {codeStyle} from './code_style';
import {offsetsIn, POINTER_MARKS, RUN_MARKS} from './marks';
import {isCode} from './program';
import {syntaxOf} from './syntax';

export interface EditorListener {
  /** The file's text has been changed. */
  edit(): void;
  moveCursor(offset: number): void;
}

const IDLE_MILLISECONDS = 200;
const SHAPE_OF_SHEET = 'A sheet has entries, each with what it must print:\n\n$ (double 4)\n8';
const HAS_KEYS = matchMedia('(hover: hover)');
const HOW_TO_LEAVE = 'Tab indents. Esc and then Tab leaves the editor.';

export class Editor {
  readonly view = new EditorView({parent: byId('editor')});
  private readonly states = new WeakMap<SourceFile, EditorState>();
  private readonly syntax = new Compartment();
  private file?: SourceFile;
  private language?: Language;
  private idleTimer = 0;
  /** Until the user types or clicks here, Tab passes on to the next control. */
  private isInUse = false;

  constructor(private readonly knowledge: Knowledge, private readonly listener: EditorListener) {
    this.view.contentDOM.addEventListener('blur', () => this.isInUse = false);
  }

  show(file: SourceFile): void {
    if (file !== this.file) {
      this.unmark();
      POINTER_MARKS.clear(this.view);
      if (this.file !== undefined) this.states.set(this.file, this.view.state);
      this.file = file;
      this.language = undefined;
      this.view.setState(this.states.get(file) ??
                         EditorState.create({doc: file.text, extensions: this.extensions(file)}));
    }
    void this.followLanguage();
  }

  /** The place must be in the file that is shown. */
  mark({begin, end}: Place, failure?: Failure): void {
    const offsetOf = offsetsIn(this.file?.text ?? '');
    const from = offsetOf(begin);
    const range = {from, to: Math.max(offsetOf(end), Math.min(from + 1, offsetOf(Infinity)))};
    RUN_MARKS.mark(this.view, failure ? 'wrong' : 'paused-at', [range], failure);
    this.view.dispatch({effects: EditorView.scrollIntoView(from, {yMargin: 80})});
  }

  unmark(): void {
    RUN_MARKS.clear(this.view);
  }

  private extensions(file: SourceFile): Extension {
    return [
      codeStyle('Program'),
      EditorView.lineWrapping,
      lineNumbers(),
      history(),
      keymap.of([{key: 'Tab', run: (view) => this.isInUse && (indentSelection(view), true)},
                 ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      isCode(this.knowledge.program(), file) ? [] : placeholder(SHAPE_OF_SHEET),
      this.syntax.of([]),
      assistance(() => this.language, this.knowledge),
      RUN_MARKS.extension,
      POINTER_MARKS.extension,
      // The page opens a file that is dropped on it, where CodeMirror would paste it.
      EditorView.domEventHandlers({drop: ({dataTransfer}) => Boolean(dataTransfer?.files.length)}),
      EditorView.updateListener.of((update) => this.update(file, update)),
    ];
  }

  private update(file: SourceFile, {docChanged, selectionSet, state}: ViewUpdate): void {
    if (!docChanged && !selectionSet) return;
    this.isInUse = this.view.hasFocus;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => void this.followLanguage(), IDLE_MILLISECONDS);
    if (!docChanged) return this.listener.moveCursor(state.selection.main.head);
    file.text = state.doc.toString();
    this.listener.edit();
  }

  private async followLanguage(): Promise<void> {
    const {file, knowledge} = this;
    if (file === undefined) return;
    const language =
        isCode(knowledge.program(), file) ? await knowledge.adviser.languageOf(file) : undefined;
    if (file !== this.file) return;
    if (language === undefined || language.name !== this.language?.name) {
      this.language = language;
      this.view.dispatch({effects: this.syntax.reconfigure(language ? syntaxOf(language) : [])});
    }
    await this.showReference();
  }

  /** For the name at the cursor, since a keyboard or a finger cannot hover. */
  private async showReference(): Promise<void> {
    const {language, view: {state}} = this;
    const name = language && nameAround(state, state.selection.main.head, language).name;
    const text = name ? await this.knowledge.adviser.referenceFor(name) : '';
    byId('reference').textContent = byId('reference').title =
        text.replace('\n', ': ') || (this.isInUse && HAS_KEYS.matches ? HOW_TO_LEAVE : '');
  }
}
