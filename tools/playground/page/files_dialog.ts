// Files: adding, opening and saving those of this program, and the list of all the user's programs.

import {byId, counted, download, element} from '../../explore/page/dom';
import type {SourceFile} from '../protocol';
import type {Adviser} from './adviser';
import {button, dialog, notify, onClick} from './controls';
import {fileNamed, isFileName, type Program, programOf, standsAlone} from './program';
import type {Kept} from './store';
import type {Workspace} from './workspace';

const LARGEST_FILE = 2 ** 21;

function summary({program, changed, link}: Kept, isOpen: boolean): HTMLElement[] {
  const lines = (fileNamed(program, program.main)?.text ?? '').trim().split('\n');
  const when = new Date(changed).toLocaleString([], {dateStyle: 'medium', timeStyle: 'medium'});
  const facts = [when, counted(lines.length, 'line'), link && 'from a link', isOpen && 'open here'];
  return [element('b', '', program.files.map(({name}) => name).join(', ')),
          element('code', '', lines[0].slice(0, 80)),
          element('small', '', facts.filter(Boolean).join(' · '))];
}

export class FilesDialog {
  private readonly dialog = dialog('files-dialog');
  private readonly picker = byId('picker') as HTMLInputElement;

  constructor(
      private readonly workspace: Workspace, private readonly adviser: Adviser,
      private readonly openProgram: Workspace['open'], private readonly focusEditor: () => void) {
    const command = (id: string, act: () => void) =>
      onClick(id, () => (this.dialog.close(), act(), focusEditor()));
    onClick('files', () => this.show());
    command('add-file', () => this.add());
    command('open-files', () => this.picker.click());
    command('save-file', () => this.save());
    command('rename-file', () => this.rename());
    command('remove-file', () => this.remove());
    command('new-program', () => openProgram(programOf('')));
    this.picker.addEventListener('change', () => {
      void this.open([...this.picker.files ?? []]);
      this.picker.value = '';
    });
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void this.open([...event.dataTransfer.files]);
    });
  }

  save(): void {
    const {name, text} = this.workspace.shown;
    // Told that it is text, a browser would add .txt to the name.
    download(name.slice(name.lastIndexOf('/') + 1), text, 'application/octet-stream');
  }

  private show(): void {
    const {store, shown, program} = this.workspace;
    byId('shown-name').textContent = shown.name;
    byId('remove-file').hidden = program.files.length === 1;
    byId('programs').replaceChildren(...store.list().map((kept) => {
      const open = button('', () => {
        this.dialog.close();
        this.openProgram(kept.program, kept);
        this.focusEditor();
      }, 'kept');
      open.append(...summary(kept, kept.key === store.ownKey));
      return element('li', '', open, button('Delete', () => {
        if (!confirm(`Delete ${kept.program.main} and its other files from this browser?`)) return;
        store.forget(kept);
        if (kept.key === store.ownKey) this.openProgram(programOf(''));
        this.show();
        byId('new-program').focus();
      }));
    }));
    if (!this.dialog.open) this.dialog.showModal();
  }

  private askForName(question: string, suggestion: string): string | undefined {
    for (let name = prompt(question, suggestion)?.trim(); name;) {
      const isTaken = fileNamed(this.workspace.program, name) !== undefined;
      if (isFileName(name) && !isTaken) return name;
      name = prompt(isTaken ? `There is already a ${name}. Choose another name:` :
                              'That cannot be the name of a file. Choose another:', name)?.trim();
    }
    return undefined;
  }

  private add(): void {
    const name =
        this.askForName('Name the new file. End it in .txt for a sheet or data.', 'lib.fl');
    if (name !== undefined) this.workspace.add({name, text: ''});
  }

  private rename(): void {
    const {name: old} = this.workspace.shown;
    const name = this.askForName(`Rename ${old} to:`, old);
    if (name !== undefined) this.workspace.renameShown(name);
  }

  private remove(): void {
    if (confirm(`Remove ${this.workspace.shown.name}? Its text will be lost.`)) {
      this.workspace.removeShown();
    }
  }

  private async read(given: File): Promise<SourceFile | string> {
    const {name} = given;
    if (!isFileName(name)) return `Cannot open ${name}: a file here cannot have that name.`;
    if (given.size > LARGEST_FILE) return `Cannot open ${name}: it is over 2 MB.`;
    const bytes = await given.arrayBuffer().catch(() => undefined);
    if (bytes === undefined) return `Cannot open ${name}: it is a folder, or cannot be read.`;
    const opened = await this.adviser.decode(name, new Uint8Array(bytes));
    return 'refusal' in opened ? `${opened.refusal}.` : {name, text: opened.text};
  }

  /** They join this program, unless it is only an example, when they make a new one. */
  private async open(given: File[]): Promise<void> {
    const {workspace} = this;
    const files: SourceFile[] = [];
    for (const file of await Promise.all(given.map((each) => this.read(each)))) {
      if (typeof file === 'string') notify(file);
      else if (fileNamed({files}, file.name)) notify(`Only one ${file.name} was opened.`);
      else files.push(file);
    }
    const own: Program = {files, main: '', options: []};
    const main = files.find((file) => standsAlone(own, file));
    if (main !== undefined && workspace.isUntouched && location.hash === '') {
      if (this.openProgram({...own, main: main.name})) workspace.keep();
      return;
    }
    for (const file of files) {
      const old = fileNamed(workspace.program, file.name);
      if (!old?.text.trim() || old.text === file.text ||
          confirm(`Replace the ${file.name} that is here with the one that you chose?`)) {
        workspace.add(file);
      }
    }
    if (main !== undefined && workspace.program.files.includes(main)) workspace.show(main);
  }
}
