// A program as the user has it: its files, which of them is run, and its options. Links and stored
// work both hold one, as JSON.

import {nameAt, type SourceFile} from '../protocol';

export interface Program {
  files: SourceFile[];
  main: string;
  /** Words of the command line, since every release keeps the meaning of those. */
  options: string[];
}

export const LANGUAGES = ['funclang', 'scheme', 'flang', 'afun', 'v4', 'v5', 'v6'];
export const HEAP_LIMITS = ['64M', '256M', '1G', '2G'];
export const SWITCHES: Record<string, string> = {
  '--exact': 'Whole numbers of any size, and fractions',
  '--lenient': 'Anything but #f is true',
  '--classic': 'Print as the textbook’s interpreter does',
  '--scope=dynamic': 'Dynamic scope',
  '--allow-write': 'Let Scheme write files, which last until the next run',
};
export const PRELUDE = '--prelude=';

const PROGRAM_ENDING = /\.(fl|scm|sld|ss|rkt|flang|afun|v[456])$/i;

function isOption(word: unknown): word is string {
  if (typeof word !== 'string') return false;
  return Object.hasOwn(SWITCHES, word) || word === '--no-prelude' ||
      (word.startsWith(PRELUDE) && isFileName(word.slice(PRELUDE.length))) ||
      LANGUAGES.some((name) => word === `--lang=${name}`) ||
      HEAP_LIMITS.some((size) => word === `--max-heap=${size}`);
}

export function isFileName(name: unknown): name is string {
  return typeof name === 'string' && /^\P{Cc}{1,200}$/u.test(name) && nameAt(name) === name;
}

/** Nothing unless it is whole and makes sense. */
export function asProgram(given: unknown): Program | undefined {
  const {files, main, options} = Object(given) as Record<string, unknown>;
  if (!Array.isArray(files) || !Array.isArray(options) || !options.every(isOption)) return;
  const program: Program = {files: [], main: String(main), options};
  for (const file of files) {
    const {name, text} = Object(file) as Record<string, unknown>;
    if (!isFileName(name) || typeof text !== 'string' || fileNamed(program, name)) return;
    program.files.push({name, text: text.replace(/\r\n?/g, '\n')});
  }
  return fileNamed(program, program.main) && program;
}

export function programOf(text: string): Program {
  return {files: [{name: 'main.fl', text}], main: 'main.fl', options: []};
}

export function fileNamed({files}: {files: SourceFile[]}, path: string): SourceFile | undefined {
  const wanted = nameAt(path);
  return files.find(({name}) => name === wanted);
}

export function commandLine({options, main}: Program, ...others: string[]): string[] {
  // A command line with no dash in it is read sooner.
  return ['funclang', ...options, ...others, ...main.startsWith('-') ? ['--'] : [], main];
}

/** As opposed to a sheet, or data. Under --lang, the main file is one whatever its ending. */
export function isCode(program: Program, {name}: SourceFile): boolean {
  return name === program.main || PROGRAM_ENDING.test(name) ||
      program.options.includes(PRELUDE + name);
}

export function isSheet(program: Program, file: SourceFile): boolean {
  return !isCode(program, file) && /^\s*\$\s/m.test(file.text);
}

/** Whether the text requires the file, or imports the library that it defines. */
function names(text: string, file: SourceFile): boolean {
  const base = file.name.slice(file.name.lastIndexOf('/') + 1);
  const library = `(${file.name.replace(/\.\w+$/, '').replaceAll('/', ' ')})`;
  return text.includes(`"${base}"`) || text.includes(`/${base}"`) ||
      (text.includes(library) && file.text.includes('define-library'));
}

/** Whether it is a program in itself, and not a prelude, or a file that another names. */
export function standsAlone(program: Program, file: SourceFile): boolean {
  const isNamedBy = (other: SourceFile) =>
    other !== file && isCode(program, other) && names(other.text, file);
  return isCode(program, file) && file.text.trim() !== '' &&
      !program.options.includes(PRELUDE + file.name) && !program.files.some(isNamedBy);
}

/** In their files and their options. */
export function isSameText(a: Program, b: Program): boolean {
  return String(a.options) === String(b.options) && a.files.length === b.files.length &&
      a.files.every(({name, text}) => fileNamed(b, name)?.text === text);
}
