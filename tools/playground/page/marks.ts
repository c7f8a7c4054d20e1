// Marks on the text of an editor: an error with its message, where a run is paused, and what is
// being pointed at. Any change to the text takes them off, since they might no longer be true.

import {type Extension, StateEffect, StateField} from '@codemirror/state';
import {Decoration, type DecorationSet, EditorView, WidgetType} from '@codemirror/view';

import {element} from '../../explore/page/dom';
import type {Failure} from '../protocol';

export interface Range {
  from: number;
  to: number;
}

/** Gives a function from an offset in bytes of UTF-8 to one in the string. */
export function offsetsIn(text: string): (bytes: number) => number {
  // The interpreter drops a byte-order mark.
  const start = text.startsWith('\uFEFF') ? 1 : 0;
  const bytes = new TextEncoder().encode(text.slice(start));
  const offsets = new Uint32Array(bytes.length + 1).fill(start);
  bytes.forEach((byte, index) => {
    const units = byte >= 0xF0 ? 2 : Number((byte & 0xC0) !== 0x80);
    offsets[index + 1] = offsets[index] + units;
  });
  return (offset) => offsets[Math.min(offset, bytes.length)];
}

class Message extends WidgetType {
  constructor(private readonly failure: Failure) {
    super();
  }

  toDOM(): HTMLElement {
    const hints = this.failure.hint.split('\n').filter((line) => line !== '');
    return element('div', 'failure', element('div', 'message', this.failure.message),
                   ...hints.map((hint) => element('div', 'hint', `Hint: ${hint}`)));
  }
}

/** One set of marks, which replaces the last of its own kind. */
class Layer {
  readonly extension: Extension;
  private readonly effect = StateEffect.define<DecorationSet>();

  constructor() {
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, {docChanged, effects}) =>
        effects.findLast((effect) => effect.is(this.effect))?.value ??
            (docChanged ? Decoration.none : marks),
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  mark(view: EditorView, className: string, ranges: Range[], failure?: Failure): void {
    const marks = ranges.filter(({from, to}) => from < to)
        .map(({from, to}) => Decoration.mark({class: className}).range(from, to));
    if (failure !== undefined) {
      const widget = Decoration.widget({widget: new Message(failure), block: true, side: 1});
      marks.push(widget.range(view.state.doc.lineAt(ranges[0].from).to));
    }
    view.dispatch({effects: this.effect.of(Decoration.set(marks, true))});
  }

  clear(view: EditorView): void {
    this.mark(view, '', []);
  }
}

export const RUN_MARKS = new Layer();
export const POINTER_MARKS = new Layer();
