// Share, and opening the link that it gives.

import {byId} from '../../explore/page/dom';
import {dialog, notify, onClick} from './controls';
import {fragmentFor, readFragment, type Shared} from './link';

/** Once the page no longer shows what a link holds, a reload must not bring that back. */
export function dropFragment(): void {
  if (location.hash !== '') history.replaceState(null, '', location.href.split('#')[0]);
}

/** Nothing if the address is no link of ours, or is damaged, and then the user has been told. */
export async function linkInAddress(): Promise<Shared | undefined> {
  if (location.hash === '') return undefined;
  const shared = await readFragment(location.hash);
  if (typeof shared !== 'string') return shared;
  notify(shared);
  dropFragment();
  return undefined;
}

export function offerSharing(current: () => Shared): void {
  const field = byId('link') as HTMLInputElement;
  onClick('share', async () => {
    const shared = current();
    const fragment = await fragmentFor(shared);
    if (fragment === undefined) {
      return notify('This program is too large for a link. Save its files, and hand those out.');
    }
    field.value = location.href.split('#')[0] + fragment;
    const names = shared.program.files.map(({name}) => name).join(', ');
    byId('link-contents').textContent =
        `${names} and the options${shared.step ? `, and opens at step ${shared.step}` : ''}`;
    byId('link-local').hidden = location.protocol !== 'file:';
    byId('copied').textContent = '';
    dialog('share-dialog').showModal();
    field.select();
  });
  onClick('copy', async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      byId('copied').textContent = 'Copied.';
    } catch {
      byId('copied').textContent = 'This browser will not copy it for you, but it is selected.';
    }
  });
}
