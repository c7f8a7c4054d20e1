// The examples that menu.json lists, each as a program.

import {readFileSync} from 'node:fs';
import {basename, join} from 'node:path';

import type {Contents} from '../contents';

/** From each heading to its titles, and from each of those to its files, the main one first. */
type Menu = Record<string, Record<string, string[]>>;

export function readExamples(folder: string): Contents['examples'] {
  const read = (path: string) => readFileSync(join(folder, path), 'utf8');
  const menu = JSON.parse(read('menu.json')) as Menu;
  return Object.fromEntries(Object.entries(menu).map(([heading, examples]) => [
    heading,
    Object.entries(examples).map(([title, paths]) => {
      const files = paths.map((path) => ({name: basename(path), text: read(path)}));
      return {title, program: {files, main: files[0].name, options: []}};
    }),
  ]));
}
