// Writes the playground as one file. It is run from the top of the checkout:
// node build.js VERSION MODULE NOTICES PAGE
// NOTICES is a folder that tools/notices.sh has filled.

import {execFileSync} from 'node:child_process';
import {readdirSync, readFileSync, statSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {deflateSync} from 'node:zlib';

import type {Contents} from '../contents';
import {readExamples} from './examples';
import {readManual} from './manual';

const HERE = 'tools/playground';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

function bundle(entry: string): string {
  const text = execFileSync(
      'esbuild', ['--log-level=warning', '--bundle', '--minify', '--target=es2022', entry],
      {encoding: 'utf8', maxBuffer: Infinity});
  // Either would change where the browser takes the script to end.
  if (/<\/script|<!--/i.test(text)) throw new Error(`${entry} cannot go inside a script element`);
  return text;
}

/** The terms of each package of npm's that the page uses, and of all that those use. */
function termsOfPackages(): string[] {
  const dependenciesIn = (folder: string) =>
    Object.keys((JSON.parse(read(folder, 'package.json')) as {dependencies?: object})
        .dependencies ?? {}).map((name) => `node_modules/${name}`);
  const folders = new Set(dependenciesIn('.'));
  for (const folder of folders) dependenciesIn(folder).forEach((next) => folders.add(next));
  return [...folders].sort().map((folder) => {
    const {name, version} = JSON.parse(read(folder, 'package.json')) as Record<string, string>;
    const terms = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (terms === undefined) throw new Error(`${name} has no file of terms`);
    return `==== ${name} ${version}\n\n${read(folder, terms)}`;
  });
}

function notices(folder: string): string {
  const terms = readdirSync(join(folder, 'licenses'), {recursive: true, encoding: 'utf8'}).sort()
      .map((name) => join('licenses', name))
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => `==== ${name}\n\n${read(folder, name)}`);
  return [read(HERE, 'NOTICES.in'), `==== NOTICES\n\n${read(folder, 'NOTICES')}`, ...terms,
          ...termsOfPackages()].join('\n\n');
}

const [version, module, noticesFolder, page] = process.argv.slice(2);
const contents: Contents = {examples: readExamples('examples'), manual: readManual('docs')};
const parts: Record<string, string> = {
  VERSION: version,
  STYLE: bundle(`${HERE}/page/page.css`),
  NOTICES: notices(noticesFolder).replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  MODULE: deflateSync(readFileSync(module), {level: 9}).toString('base64'),
  WORKER: bundle(`${HERE}/worker/main.ts`),
  CONTENTS: JSON.stringify(contents).replaceAll('<', '\\u003c'),
  SCRIPT: bundle(`${HERE}/page/main.ts`),
};
writeFileSync(page, read(HERE, 'page/page.html').replace(/@([A-Z]+)@/g, (_, name) => parts[name]));
