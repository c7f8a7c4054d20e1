// Chooses what the drawing of data shows at a step: what is near each variable, with every object
// once, and the rest folded.
//
// It is a forest of rows. A row is one object, or a run of pairs along their cdrs, and its
// children are the rows that it was first to point at. Any other arrow cuts across the forest.

import {Datum, NONE, Shape} from './recording';
import {Contents, Run} from './run';

const FOLDED = '…';
const MOST_REACHED = 100;

export interface Extent {
  objects: number;  // For each variable.
  pairsInRow: number;
  fields: number;
}

// With an object for its arrow to go to, or else text.
export interface Cell extends Datum { name: string; changed: boolean }
export interface Tag { name: string; isInHand: boolean }
export interface Thing { object: number; shape: Shape; label: string; cells: Cell[]; tags: Tag[] }
export interface Row { things: Thing[]; children: Row[] }

class Picture {
  private readonly things = new Map<number, Thing>();
  // For each assigned variable, the closures that have captured it.
  private readonly holders = new Map<number, Set<number>>();

  constructor(private readonly run: Run, private readonly index: number,
              private readonly extent: Extent) {}

  build(): Row[] {
    const {run, index} = this;
    const locals = run.localsAt(index);
    const globals = run.globalsAt(index);
    const isHidden = (name: string) => locals.some((local) => local.name === name);
    const roots = [
      ...globals.map(({name, value}) => ({name: isHidden(name) ? `global ${name}` : name, value})),
      ...locals,
    ].map(({name, value}) => ({name, object: value.object, isInHand: false}));
    roots.push({name: 'value', object: run.recording.steps[index].valueObject, isInHand: true});

    // One that reaches another goes first, so that a list's tail is drawn as a part of it.
    const drawn = roots.filter(({object}) => (this.contents(object)?.shape ?? 'text') !== 'text')
        .map((root) => ({...root, reached: this.reach(root.object)}));
    const isInside = (object: number) => drawn.some(
        (other) => other.object !== object && other.reached.has(object));
    const trees = new Map<number, Row>();
    const inside = drawn.filter(({object}) => isInside(object))
        .sort((a, b) => b.reached.size - a.reached.size);
    for (const {object} of [...drawn.filter((root) => !inside.includes(root)), ...inside]) {
      if (!this.things.has(object)) trees.set(object, this.grow(object));
    }
    for (const {name, object, isInHand} of drawn) {
      this.things.get(object)?.tags.push({name, isInHand});
    }
    for (const {cells} of this.things.values()) {
      for (const cell of cells.filter(({object}) => object !== NONE && !this.things.has(object))) {
        Object.assign(cell, {text: FOLDED, object: NONE});
      }
    }
    return [...new Set(drawn.flatMap(({object}) => trees.get(object) ?? []))];
  }

  private contents(object: number, step = this.index): Contents | undefined {
    return object === NONE ? undefined : this.run.contentsOf(object, step);
  }

  private reach(root: number): Set<number> {
    const reached = new Set([root]);
    for (const object of reached) {
      for (const {value} of this.contents(object)?.fields ?? []) {
        if (value.object === NONE || reached.size === MOST_REACHED) continue;
        reached.add(value.object);
        if (this.contents(value.object)?.shape !== 'variable') continue;
        this.holders.set(value.object, (this.holders.get(value.object) ?? new Set()).add(object));
      }
    }
    return reached;
  }

  // A string stands inside what holds it, and so does a variable that only one closure has.
  private inline(value: Datum, step: number): Datum {
    const contents = this.contents(value.object, step);
    if (contents?.shape === 'text') return {text: contents.label, object: NONE};
    const isOwn = contents?.shape === 'variable' && (this.holders.get(value.object)?.size ?? 0) < 2;
    return isOwn ? this.inline(contents.fields[0].value, step) : value;
  }

  private place(object: number): Thing | undefined {
    const contents = this.contents(object);
    if (contents === undefined || this.things.has(object)) return undefined;
    const {shape, label, fields, fieldsLeftOut} = contents;
    const earlier = this.contents(object, this.index - 1);
    const cells = fields.slice(0, Math.max(2, this.extent.fields)).map(({name, value}, i) => {
      const now = this.inline(value, this.index);
      const was = earlier && this.inline(earlier.fields[i].value, this.index - 1);
      const changed = was !== undefined && (was.text !== now.text || was.object !== now.object);
      return {...now, name, changed};
    });
    const leftOut = fields.length + fieldsLeftOut - cells.length;
    if (leftOut > 0) {
      const text = `${FOLDED} ${leftOut.toLocaleString('en')} more`;
      cells.push({text, object: NONE, name: '', changed: false});
    }
    const caption = shape === 'variable' ? 'one variable' : label;
    const thing = {object, shape, label: caption, cells, tags: []};
    this.things.set(object, thing);
    return thing;
  }

  // A queue is a pair of a list and its last pair. That belongs in the list's row.
  private isTailOf(pair: number, list: number): boolean {
    for (let i = 0; i < MOST_REACHED && this.contents(list)?.shape === 'pair'; i++) {
      if (list === pair) return true;
      list = this.contents(list)?.fields[1].value.object ?? NONE;
    }
    return false;
  }

  // Breadth first, so that what is folded is what is furthest away.
  private grow(root: number): Row {
    const limit = this.things.size + this.extent.objects;
    const startRow = (object: number): Row[] => {
      const things: Thing[] = [];
      while (this.things.size < limit && things.length < this.extent.pairsInRow) {
        const isPair = this.contents(object)?.shape === 'pair';
        const thing = isPair || things.length === 0 ? this.place(object) : undefined;
        if (thing === undefined) break;
        things.push(thing);
        const [car, cdr] = thing.cells;
        object = isPair && !this.isTailOf(cdr.object, car.object) ? cdr.object : NONE;
      }
      return things.length > 0 ? [{things, children: []}] : [];
    };
    const rows = startRow(root);
    for (const row of rows) {
      const goesOn = ({shape}: Thing, {object}: Cell, i: number) =>
        shape === 'pair' && i === 1 && this.contents(object)?.shape === 'pair';
      row.children = row.things.flatMap((thing) => thing.cells.flatMap(
          (cell, i) => goesOn(thing, cell, i) ? [] : startRow(cell.object)));
      rows.push(...row.children);
    }
    return rows[0];
  }
}

export function pictureOfData(run: Run, index: number, extent: Extent): Row[] {
  return new Picture(run, index, extent).build();
}
