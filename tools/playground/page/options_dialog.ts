// Options: a control for each of the command's that makes sense in a page.

import {byId, element} from '../../explore/page/dom';
import {dialog, onClick} from './controls';
import {HEAP_LIMITS, isCode, LANGUAGES, PRELUDE, SWITCHES} from './program';
import type {Workspace} from './workspace';

/** What each word of the command line is called. The first is empty, for the default. */
type Choices = [string, string][];

function row(label: string, flag: string, control: HTMLElement): HTMLElement {
  control.setAttribute('name', flag);
  return element('label', '', element('span', '', label, ' ', element('code', '', flag)), control);
}

function menu(label: string, flag: string, choices: Choices, given: string[]): HTMLElement {
  const options =
      choices.map(([word, name]) => new Option(name, word, false, given.includes(word)));
  return row(label, flag, element('select', '', ...options));
}

function tick(label: string, word: string, given: string[]): HTMLElement {
  const box = document.createElement('input');
  Object.assign(box, {type: 'checkbox', value: word, checked: given.includes(word)});
  return row(label, word, box);
}

export function offerOptions(workspace: Workspace): void {
  const rows = byId('option-rows');
  onClick('options', () => {
    const {program} = workspace;
    const {options, files, main} = program;
    const preludes = files.filter((file) => isCode(program, file) &&
        (file.name !== main || files.filter((each) => isCode(program, each)).length > 1));
    const each = (flag: string, values: string[]): Choices =>
      values.map((value) => [flag + value, value]);
    rows.replaceChildren(
        menu('Language', '--lang',
             [['', 'As the file says'], ...each('--lang=', LANGUAGES)], options),
        menu('Prelude', '--prelude',
             [['', 'Built in'], ['--no-prelude', 'None'],
              ...each(PRELUDE, preludes.map(({name}) => name))], options),
        menu('Memory', '--max-heap',
             [['', 'The default'], ...each('--max-heap=', HEAP_LIMITS)], options),
        ...Object.entries(SWITCHES).map(([word, label]) => tick(label, word, options)));
    dialog('options-dialog').showModal();
  });
  rows.addEventListener('change', () => {
    const chosen = rows.querySelectorAll<HTMLInputElement>('select, :checked:not(option)');
    workspace.setOptions([...chosen].map(({value}) => value).filter((word) => word !== ''));
  });
}
