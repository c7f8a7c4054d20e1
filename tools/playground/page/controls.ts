// The page's small parts: buttons, dialogs and notices.

import {byId, element} from '../../explore/page/dom';

export function onClick(id: string, act: () => unknown): void {
  byId(id).addEventListener('click', () => void act());
}

export function button(label: string, act: () => unknown, className = ''): HTMLElement {
  const made = element('button', className, label);
  made.setAttribute('type', 'button');
  made.addEventListener('click', () => void act());
  return made;
}

export function dialog(id: string): HTMLDialogElement {
  return byId(id) as HTMLDialogElement;
}

/** It stays above the editor until it is dismissed. */
export function notify(text: string): void {
  const notices = byId('notices');
  if ([...notices.querySelectorAll('span')].some((each) => each.textContent === text)) return;
  const notice = element('p', '', element('span', '', text));
  notice.append(button('Dismiss', () => notice.remove()));
  notices.append(notice);
}
