// Each language's comments, strings and brackets, for CodeMirror, as interp/text/lexical.cc has
// them; and the usual indenting of Lisp.

import {StreamLanguage, StringStream} from '@codemirror/language';
import {countColumn, type Extension} from '@codemirror/state';

import type {Language} from '../protocol';

export const TAB_SIZE = 4;
export const FUNCLANG: Language = {name: 'funclang', lexis: 'funclang', comment: ';'};

/** One character of a name. In a V language, operators and dots are no part of one. */
export function nameCharacter({lexis}: Language): RegExp {
  return lexis === 'none' ? /[\w?]/ : /[^\s()[\]{}'`,";]/;
}

/** The forms whose lines are a body, and so are not lined up under the first operand. */
const HAS_BODY = new RegExp(
    '^(def.*|let(\\*|rec\\*?|/.c|-.*|\\*-values)?|lambda|λ|fun|with.*|call-with.*|when|unless|' +
    'case.*|do|begin|guard|handle|match|parameterize|syntax-rules|(reset|prompt|shift|control)' +
    '0?(-at)?)$');
const IS_KEYWORD = new RegExp(
    '^(define(-syntax|-values|-record-type|-library)?|defmacro|let(\\*|rec\\*?|/[ce]c)?|lambda|λ|' +
    'if|cond|case|else|when|unless|and|or|do|begin|set!|quote|guard|handle|parameterize|' +
    'syntax-rules|import|export|require|(reset|prompt|shift|control)0?(-at)?)$');
const IS_SISTERS_KEYWORD = /^(with|fun|call|let|letrec|define|in|proc|if|then|else)$/;

/** A bracket that is open. These are never changed, so a copy of the state can share them. */
interface Bracket {
  outer?: Bracket;
  column: number;
  items: number;
  /** Where the next line begins. */
  indent: number;
  /** Whether that is to be under the second item, if it is on the first line. */
  aligns: boolean;
}

interface State {
  open?: Bracket;
  /** What closes the string, |name| or comment that it is in. */
  closer?: '"' | '|' | '*/' | '|#';
  commentDepth: number;
}

/** Where the token will be, if its line is itself being indented afresh. */
function columnOf(stream: StringStream): number {
  const present = countColumn(stream.string, TAB_SIZE, stream.string.search(/\S/));
  return stream.column() - present + stream.indentation();
}

function noteItem(state: State, stream: StringStream, word = ''): void {
  const {open} = state;
  if (open === undefined) return;
  const next = {...open, items: open.items + 1, aligns: false};
  if (open.items === 0) {
    next.indent = open.column + (word === '' || word.match(/^[\d#]/) ? 1 : 2);
    next.aligns = word !== '' && !HAS_BODY.test(word);
  } else if (open.aligns && columnOf(stream) > stream.indentation()) {
    next.indent = columnOf(stream);
  }
  state.open = next;
}

function readEnclosed(stream: StringStream, state: State): string {
  const {closer = '"'} = state;
  const isComment = closer.length > 1;
  while (!stream.eol() && state.closer !== undefined) {
    if (stream.match(closer)) {
      if (!isComment || --state.commentDepth === 0) state.closer = undefined;
    } else if (closer === '|#' && stream.match('#|')) {
      state.commentDepth++;
    } else if (stream.next() === '\\' && !isComment) {
      stream.next();
    }
  }
  if (isComment) return 'comment';
  return closer === '"' ? 'string' : 'variableName';
}

function readComment(stream: StringStream, state: State, {lexis, comment}: Language): boolean {
  if (stream.match(comment) || (lexis === 'funclang' && stream.match('//')) ||
      (stream.sol() && stream.match(/^#!\s*\//))) {
    stream.skipToEnd();
    return true;
  }
  if (lexis === 'scheme' && stream.match('#;')) return true;
  if (lexis === 'scheme' ? !stream.match('#|') : lexis !== 'funclang' || !stream.match('/*')) {
    return false;
  }
  state.closer = lexis === 'scheme' ? '|#' : '*/';
  state.commentDepth = 1;
  readEnclosed(stream, state);
  return true;
}

function readWord(stream: StringStream, language: Language): string {
  const {lexis} = language;
  const inName = nameCharacter(language);
  if (lexis === 'scheme' && stream.match(/^#\\.\w*/u)) return 'atom';
  if (!inName.test(stream.next() ?? '')) return 'operator';
  while (!(lexis === 'funclang' && stream.match(/^\/[/*]/, false)) && stream.eat(inName));
  const word = stream.current();
  if (/^[+-]?\.?\d[\d./e+-]*$/i.test(word)) return 'number';
  if (word.startsWith('#')) return 'atom';
  const keywords = lexis === 'funclang' || lexis === 'scheme' ? IS_KEYWORD : IS_SISTERS_KEYWORD;
  return keywords.test(word) ? 'keyword' : 'variableName';
}

function readToken(stream: StringStream, state: State, language: Language): string | null {
  const {lexis} = language;
  if (state.closer !== undefined) return readEnclosed(stream, state);
  if (stream.eatSpace()) return null;
  if (readComment(stream, state, language)) return 'comment';
  if (stream.eat(/[)\]}]/)) {
    state.open = state.open?.outer;
    return 'bracket';
  }
  if (stream.eat(/[([{]/)) {
    noteItem(state, stream);
    const column = columnOf(stream);
    state.open = {outer: state.open, column, items: 0, indent: column + 1, aligns: false};
    return 'bracket';
  }
  if ((lexis === 'scheme' && stream.eat(/["|]/)) || (lexis === 'funclang' && stream.eat('"'))) {
    noteItem(state, stream);
    state.closer = stream.current() === '"' ? '"' : '|';
    return readEnclosed(stream, state);
  }
  const style = readWord(stream, language);
  noteItem(state, stream, style === 'operator' ? '' : stream.current());
  return style;
}

export function syntaxOf(language: Language): Extension {
  const {lexis, comment} = language;
  return StreamLanguage.define<State>({
    name: language.name,
    startState: () => ({commentDepth: 0}),
    copyState: (state) => ({...state}),
    token: (stream, state) => readToken(stream, state, language),
    // Null keeps the indent of the line before.
    indent: ({open, closer}) =>
      closer !== undefined || lexis === 'none' ? null : open?.indent ?? 0,
    mergeTokens: false,
    languageData: {commentTokens: {line: lexis === 'funclang' ? '//' : comment}},
  });
}

/** Whether a bracket, a string or a comment is still open at the end of the text. */
export function isUnfinished(text: string, language: Language): boolean {
  const state: State = {commentDepth: 0};
  for (const line of text.split('\n')) {
    for (const stream = new StringStream(line, TAB_SIZE, 2); !stream.eol();) {
      stream.start = stream.pos;
      readToken(stream, state, language);
    }
  }
  return state.open !== undefined || state.closer !== undefined;
}
