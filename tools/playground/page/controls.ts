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

/** It stays above the editor until it is dismissed, or its offer is taken. */
export function notify(text: string, offer?: {label: string, take(): void}): HTMLElement {
  const notices = byId('notices');
  [...notices.children].find((each) => each.firstChild?.textContent === text)?.remove();
  const notice = element('p', '', element('span', '', text));
  if (offer) notice.append(button(offer.label, () => (notice.remove(), offer.take()), 'chief'));
  notice.append(button('Dismiss', () => notice.remove()));
  return notices.appendChild(notice);
}
