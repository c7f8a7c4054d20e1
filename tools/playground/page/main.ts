// Makes the parts of the page, ties them together, and opens the first program.

import {byId, element} from '../../explore/page/dom';
import type {Contents} from '../contents';
import {Adviser} from './adviser';
import {notify, onClick} from './controls';
import {CpsView} from './cps_view';
import {Editor} from './editor';
import {FilesDialog} from './files_dialog';
import {loadEngine} from './interpreter';
import {ManualView} from './manual_view';
import {offerOptions} from './options_dialog';
import {fileNamed, programOf} from './program';
import {Prompt} from './prompt';
import {Runs} from './runs';
import {dropFragment, linkInAddress, offerSharing} from './sharing';
import {StepsView} from './steps_view';
import {Theme} from './theme';
import {Workspace} from './workspace';

const engine = loadEngine();
engine.catch((error: Error) => notify(error.message));
const contents = JSON.parse(byId('contents').textContent) as Contents;
const examples = Object.values(contents.examples).flat();
const menu = byId('examples') as HTMLSelectElement;

let offerOfWork: HTMLElement | undefined;
const theme = new Theme();
const workspace: Workspace = new Workspace({
  open() {
    offerOfWork?.remove();
    runs.reset();
    manual.makeWayForEditor();
    cps.refresh(0);
    followLanguage();
  },
  change() {
    dropFragment();
    cps.refresh();
    runs.noteEdit();
  },
  show(file) {
    editor.show(file);
    cps.followFile();
    runs.show();
  },
});
const adviser = new Adviser(engine, () => workspace.program);
const knowledge = {adviser, program: () => workspace.program};
const editor = new Editor(
    knowledge, {edit: () => workspace.keep(), moveCursor: (offset) => cps.pointAtSource(offset)});
const prompt: Prompt =
    new Prompt(knowledge, {type: (line) => runs.type(line), endInput: () => runs.endInput()});
const steps = new StepsView(theme, press, () => editor.view.focus());
const cps = new CpsView(engine, workspace, editor.view);
const runs = new Runs({engine, workspace, editor, prompt, steps, followLanguage});
const files = new FilesDialog(workspace, adviser, open, () => editor.view.focus());
const manual = new ManualView(contents.manual, {
  prepare: () => runs.prepareForTutorial(),
  enter: (entry) => (prompt.remember(entry), runs.type(entry)),
  edit: (text) => open(programOf(text)) && editor.view.focus(),
});

function followLanguage(): void {
  const main = fileNamed(workspace.program, workspace.program.main);
  if (main) void adviser.languageOf(main).then((language) => language && prompt.speak(language));
}

/** Any but a link's. */
function open(...what: Parameters<Workspace['open']>): boolean {
  if (!workspace.open(...what)) return false;
  dropFragment();
  return true;
}

/** As it is now, since another tab may have changed it. */
function openKept(key: string): void {
  const kept = workspace.store.list().find((each) => each.key === key);
  if (kept !== undefined) open(kept.program, kept);
}

async function openLink(): Promise<boolean> {
  const link = await linkInAddress();
  // A link ends in its checksum.
  const mark = location.hash.slice(-12);
  if (link === undefined || !workspace.open(link.program, undefined, mark)) return false;
  const work = workspace.store.list().find((kept) => kept.link === mark);
  offerOfWork = work && notify('This is the link as it was given. You have worked on it before.',
                               {label: 'Open my work', take: () => openKept(work.key)});
  if (link.step !== undefined) runs.step(link.step, link.input);
  return true;
}

function press(event: KeyboardEvent): void {
  const withControl = event.ctrlKey || event.metaKey;
  if (event.altKey || document.querySelector('dialog[open]') !== null) return;
  if (event.key === 'F8' || (withControl && event.shiftKey && event.key === 'Enter')) {
    if (steps.isShown) steps.hide();
    else runs.step();
  } else if (withControl && event.key === 'Enter') {
    runs.run();
  } else if (withControl && event.key === 's') {
    files.save();
  } else if (event.key === 'Escape' && (steps.isShown || runs.isBusy)) {
    if (steps.isShown) steps.hide();
    else runs.stop();
  } else {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

for (const [label, group] of Object.entries(contents.examples)) {
  const options = group.map((each) => new Option(each.title, String(examples.indexOf(each))));
  menu.append(Object.assign(element('optgroup', '', ...options), {label}));
}
menu.addEventListener('change', () => menu.value && open(examples[Number(menu.value)].program));
// Not sooner, since the arrow keys go on from the last choice.
menu.addEventListener('blur', () => menu.value = '');
offerOptions(workspace);
offerSharing(() => ({
  program: workspace.program,
  ...steps.isShown && steps.stepOfProgram ? {step: steps.stepOfProgram, input: runs.input} :
                                            {input: []},
}));
onClick('theme', () => theme.toggle());
// Before the editors, which have their own use for some of the keys.
addEventListener('keydown', press, {capture: true});
addEventListener('hashchange', () => void openLink());

byId('unsupported').remove();
void openLink().then((isOpen) => {
  const last = isOpen ? undefined : workspace.store.last();
  if (last !== undefined) open(last.program, last);
  else if (!isOpen) open(examples[0].program);
  byId('page').hidden = false;
});
