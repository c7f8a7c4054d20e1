// The pages of docs/ as HTML. The playground makes no request, so only links among them are kept.

import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';

import {Marked} from 'marked';

import type {Contents} from '../contents';

export function readManual(folder: string): Contents['manual'] {
  const pages = readdirSync(folder).filter((name) => name.endsWith('.md')).sort();
  const markdown = new Marked({renderer: {
    link({href, tokens}) {
      const text = this.parser.parseInline(tokens);
      const [page] = href.split('#');
      const isHere = page === '' || pages.includes(page);
      return isHere ? `<a href="#" data-to="${href}">${text}</a>` : text;
    },
    image: ({href}) => `<i>The picture is in docs/${href}.</i>`,
    heading({depth, text, tokens}) {
      const anchor = text.toLowerCase().replaceAll(' ', '-').replace(/[^\w-]/g, '');
      return `<h${depth} data-anchor="${anchor}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  }});
  // The panel is too narrow for comments that are lined up.
  const read = (page: string) =>
    readFileSync(join(folder, page), 'utf8').replace(/ {3,}(?=\/\/ (expect|error):)/g, '  ');
  return Object.fromEntries(
      pages.map((page) => [page, markdown.parse(read(page), {async: false})]));
}
