// The program in CPS, beside its source. Pointing at an expression in either, by the mouse or the
// cursor, marks it in both.

import {defaultKeymap} from '@codemirror/commands';
import {EditorState} from '@codemirror/state';
import {EditorView, keymap} from '@codemirror/view';

import {byId} from '../../explore/page/dom';
import {nameAt, type Stretch} from '../protocol';
import {codeStyle} from './code_style';
import {onClick} from './controls';
import {type Engine, Interpreter} from './interpreter';
import {offsetsIn, POINTER_MARKS, type Range} from './marks';
import {commandLine} from './program';
import {FUNCLANG, syntaxOf} from './syntax';
import type {Workspace} from './workspace';

/** A stretch of the CPS, and the expression of the main file that it stands for. */
interface Link {
  cps: Range;
  source: Range;
}

const IDLE_MILLISECONDS = 300;
/** Only a prelude or a library that loops takes so long. */
const PATIENCE_MILLISECONDS = 20_000;

function holds(outer: Range, inner: Range): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

function innermost(ranges: Range[], offset: number): Range | undefined {
  const size = ({from, to}: Range) => to - from;
  return ranges.filter(({from, to}) => from <= offset && offset < to)
      .reduce<Range | undefined>((a, b) => a && size(a) <= size(b) ? a : b, undefined);
}

export class CpsView {
  private readonly view: EditorView;
  private links: Link[] = [];
  private main = '';
  private marked?: Range;
  private converter?: Interpreter;
  private timer = 0;

  constructor(
      private readonly engine: Promise<Engine>, private readonly workspace: Workspace,
      private readonly source: EditorView) {
    this.view = new EditorView({parent: byId('cps-text'), extensions: [
      codeStyle('The program in continuation-passing style'),
      syntaxOf(FUNCLANG),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({inputmode: 'none'}),
      keymap.of(defaultKeymap),
      POINTER_MARKS.extension,
      EditorView.updateListener.of(({selectionSet, state}) => {
        if (selectionSet) this.pointAtCps(state.selection.main.head);
      }),
    ]});
    this.followMouse(this.view, (offset) => this.pointAtCps(offset));
    this.followMouse(source, (offset) => this.pointAtSource(offset));
    onClick('cps-tab', () => this.toggle());
  }

  /** After the program has changed. */
  refresh(delay = IDLE_MILLISECONDS): void {
    this.main = this.workspace.program.main;
    this.links = [];
    this.mark();
    this.converter?.end();
    clearTimeout(this.timer);
    if (!byId('cps').hidden) this.timer = setTimeout(() => void this.convert(), delay);
  }

  /** After another file has been shown, which may now be the main one. */
  followFile(): void {
    this.mark();
    if (this.workspace.program.main !== this.main) this.refresh(0);
  }

  pointAtSource(offset?: number): void {
    const {shown, program} = this.workspace;
    this.mark(offset === undefined || shown.name !== program.main ? undefined :
        innermost(this.links.map(({source}) => source), offset), this.view);
  }

  private pointAtCps(offset?: number): void {
    const link = offset === undefined ? undefined :
        this.links.find(({cps}) => cps.from <= offset && offset < cps.to);
    this.mark(link?.source, this.source);
  }

  private toggle(): void {
    const isShown = byId('cps').hidden;
    byId('cps').hidden = !isShown;
    byId('cps-tab').ariaPressed = String(isShown);
    this.refresh(0);
  }

  private followMouse(view: EditorView, point: (offset?: number) => void): void {
    view.contentDOM.addEventListener('mousemove', ({clientX: x, clientY: y}) => {
      if (this.links.length === 0) return;
      // That is the nearest gap between characters, and we want the character itself.
      const gap = view.posAtCoords({x, y}, false);
      point([gap - 1, gap].find((offset) => {
        const box = offset >= 0 ? view.coordsForChar(offset) : null;
        return box !== null && box.left <= x && x <= box.right && Math.abs(y - box.top) < 30;
      }));
    });
  }

  /** The continuation of a call is inside it in CPS, but is no part of it, and is not marked. */
  private mark(expression?: Range, toScroll?: EditorView): void {
    if (expression === this.marked) return;
    this.marked = expression;
    const {shown, program} = this.workspace;
    const inCps = expression === undefined ? [] :
        this.links.filter(({source}) => holds(expression, source)).map(({cps}) => cps);
    const inSource = expression !== undefined && shown.name === program.main ? [expression] : [];
    for (const [view, ranges] of [[this.view, inCps], [this.source, inSource]] as const) {
      POINTER_MARKS.mark(view, 'pointed', ranges);
      if (view === toScroll && ranges.length > 0) {
        view.dispatch({effects: EditorView.scrollIntoView(ranges[0].from)});
      }
    }
  }

  private async convert(): Promise<void> {
    const {program} = this.workspace;
    const refuse = (reason: string) => this.show([], reason);
    const converter = new Interpreter(this.engine, {print() {}, crash: refuse});
    this.converter = converter;
    this.timer = setTimeout(() => {
      converter.end();
      refuse('What it loads first is taking too long.');
    }, PATIENCE_MILLISECONDS);
    let outcome = await converter.ask(
        {ask: 'begin', words: commandLine(program), purpose: 'cps'}, {files: program.files});
    while (outcome.state === 'running' || outcome.state === 'reading') {
      outcome = await converter.ask({ask: 'wake'}, {input: ''});
    }
    converter.end();
    this.show(outcome.cps ?? [], outcome.failure?.message);
  }

  private show(stretches: Stretch[], trouble?: string): void {
    clearTimeout(this.timer);
    const {main, files} = this.workspace.program;
    const offsetOf = offsetsIn(files.find(({name}) => name === main)?.text ?? '');
    let insert = '';
    for (const {text, origin} of stretches) {
      const from = insert.length;
      insert += text.replace(/\r\n?/g, '\n');
      if (origin === null || nameAt(origin.file) !== main) continue;
      const source = {from: offsetOf(origin.begin), to: offsetOf(origin.end)};
      this.links.push({cps: {from, to: insert.length}, source});
    }
    this.view.dispatch({changes: {from: 0, to: this.view.state.doc.length, insert}});
    byId('cps-note').textContent = trouble !== undefined ? `${main} has no CPS yet. ${trouble}` :
        `${main} in continuation-passing style. Point at an expression on either side.`;
  }
}
