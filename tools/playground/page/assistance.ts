// Completing a name, and showing its line of the reference.

import {
  acceptCompletion, autocompletion, type CompletionContext, completionStatus,
  moveCompletionSelection, selectedCompletion,
} from '@codemirror/autocomplete';
import {syntaxTree} from '@codemirror/language';
import {type EditorState, type Extension, Prec} from '@codemirror/state';
import {type EditorView, hoverTooltip, keymap} from '@codemirror/view';

import {element} from '../../explore/page/dom';
import type {Language} from '../protocol';
import type {Adviser} from './adviser';
import {isCode, type Program} from './program';
import {nameCharacter} from './syntax';

const SHORTEST_TO_COMPLETE = 2;

function isProse(state: EditorState, at: number): boolean {
  return /comment|string/.test(syntaxTree(state).resolveInner(at, -1).name);
}

/** The name that touches this offset. It may be empty. */
export function nameAround(state: EditorState, at: number, language: Language) {
  const line = state.doc.lineAt(at);
  const isInName = (offset: number) => nameCharacter(language).test(line.text[offset] ?? ' ');
  let [from, to] = [at - line.from, at - line.from];
  while (isInName(from - 1)) from--;
  while (isInName(to)) to++;
  const name = isProse(state, line.from + to) ? '' : line.text.slice(from, to);
  return {from: line.from + from, to: line.from + to, name};
}

/** All the words of the program's code that could be names. */
function namesIn(program: Program, language: Language): string[] {
  const prose = new RegExp(`"(\\\\.|[^"\\\\\n])*"|(//|${language.comment}).*`, 'g');
  const word = new RegExp(`${nameCharacter(language).source}+`, 'g');
  return program.files.filter((file) => isCode(program, file))
      .flatMap(({text}) => text.replace(prose, ' ').match(word) ?? [])
      .filter((name) => /^[^\d#]./.test(name));
}

/** Enter is for new lines, so no choice is selected until Tab or an arrow is pressed. */
function completeByTab(view: EditorView): boolean {
  if (completionStatus(view.state) !== 'active') return false;
  if (selectedCompletion(view.state) === null) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export interface Knowledge {
  adviser: Adviser;
  program(): Program;
}

/**
 * There is none while the text has no language. `entries` is given at the prompt: those typed so
 * far. Its commands are completed too.
 */
export function assistance(
    languageNow: () => Language | undefined, {adviser, program}: Knowledge,
    entries?: () => string[]): Extension {
  const reference = async (name: string) => {
    const text = await adviser.referenceFor(name);
    return text === '' ? null : element('pre', 'reference', text);
  };
  const complete = async ({state, pos, explicit}: CompletionContext) => {
    const language = languageNow();
    if (language === undefined) return null;
    const {from, name} = nameAround(state, pos, language);
    if (!explicit && (name === '' || pos - from < SHORTEST_TO_COMPLETE)) return null;
    const builtIn = (await adviser.builtInNames()).filter((word) => entries || word[0] !== ':');
    const files = [...program().files, {name: 'entries.fl', text: entries?.().join('\n') ?? ''}];
    const own = namesIn({...program(), files}, language).filter((word) => word !== name);
    const start = state.sliceDoc(from, pos);
    const labels = [...new Set([...own, ...builtIn])].filter((word) => word.startsWith(start));
    if (!explicit && labels.every((label) => label === name)) return null;
    return {from, options: labels.map((label) => ({label, info: () => reference(label)}))};
  };
  return [
    autocompletion({override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0}),
    Prec.highest(keymap.of([{key: 'Tab', run: completeByTab}])),
    hoverTooltip(async ({state}, at) => {
      const language = languageNow();
      if (language === undefined) return null;
      const {from, to, name} = nameAround(state, at, language);
      const dom = await reference(name);
      return dom && {pos: from, end: to, above: true, create: () => ({dom})};
    }, {hideOnChange: true}),
  ];
}
