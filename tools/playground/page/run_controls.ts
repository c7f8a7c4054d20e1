// The buttons beside Run, and the status line: what they show of a run as it stands.

import {byId, counted} from '../../explore/page/dom';
import {isCode, isSameText, isSheet, type Program} from './program';
import type {Session} from './session';

export interface RunState {
  program: Program;
  session?: Session;
  /** Whether that has nothing to do with the program. */
  isForTutorial: boolean;
  isChecking: boolean;
  /** How the last run or check came out, until something else is done. */
  verdict: string;
}

function statusAtPrompt({program, session, isForTutorial, verdict}: RunState): string {
  if (session === undefined) return verdict;
  if (isForTutorial) return 'This REPL is the tutorial’s. Run goes back to the program.';
  const {begunWith, purpose} = session;
  if (purpose === 'prompt') return verdict || 'Run the program for the REPL to see its names.';
  if (!isSameText(begunWith, program)) {
    return `${verdict && `${verdict}. `}Edited. Run again for the REPL to see the change.`;
  }
  return begunWith.main === program.main ? verdict : `This REPL is of ${begunWith.main}.`;
}

function statusOf(state: RunState): string {
  if (state.isChecking) return 'Checking… A test that loops is stopped after 10 s.';
  const {phase, stopping, status, linesWaiting = 0} = state.session ?? {};
  if (stopping === 'stuck') {
    return 'It will pause when one long operation is over. End drops the run now.';
  }
  if (stopping === 'asked') return 'Pausing…';
  if (phase === 'reading') return 'Waiting for input';
  const measures = status ? `: ${status}` : '';
  if (phase === 'held' || phase === 'paused') return `Paused${measures}`;
  if (phase !== 'running') return statusAtPrompt(state);
  const waiting = linesWaiting > 0 ? `. ${counted(linesWaiting, 'typed line')} waiting` : '';
  return `Running${measures}${waiting}`;
}

export function showControls(state: RunState): void {
  const {program, session, isChecking} = state;
  const focused = document.querySelector<HTMLElement>('#actions :focus');
  const hasChoice = program.files.filter((file) => isCode(program, file)).length > 1;
  for (const name of document.querySelectorAll('.main-name')) {
    name.textContent = hasChoice ? program.main : '';
  }
  byId('check').hidden = !program.files.some((file) => isSheet(program, file));
  byId('stop').hidden = !isChecking && !session?.isBusy;
  byId('stop-label').textContent = session?.stopping === 'stuck' ? 'End' : 'Stop';
  byId('continue').hidden = session?.phase !== 'held' && session?.phase !== 'paused';
  // Stop and Continue take each other's place, and so must take the focus.
  if (focused?.hidden) byId(['stop', 'continue'].find((id) => !byId(id).hidden) ?? 'run').focus();
  byId('status').textContent = statusOf(state);
  byId('console').dataset.phase = isChecking ? 'checking' : session?.phase ?? 'none';
}
