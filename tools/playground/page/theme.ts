// Light or dark, in the stepper's colours. It follows the system, unless the user has chosen the
// other one.

import {DARK, LIGHT, paintPage} from '../../explore/page/palette';

const KEY = 'funclang.theme';

export class Theme {
  isDark = false;
  private readonly system = matchMedia('(prefers-color-scheme: dark)');
  private readonly followers: ((isDark: boolean) => void)[] = [];
  private choice: string | null = null;

  constructor() {
    this.withStorage((storage) => this.choice = storage.getItem(KEY));
    this.system.addEventListener('change', () => this.paint());
    this.paint();
  }

  follow(follower: (isDark: boolean) => void): void {
    this.followers.push(follower);
  }

  toggle(): void {
    const other = this.isDark ? 'light' : 'dark';
    const choice = this.isDark === this.system.matches ? other : null;
    this.choice = choice;
    this.withStorage((storage) => choice ? storage.setItem(KEY, choice) : storage.removeItem(KEY));
    this.paint();
  }

  private withStorage(act: (storage: Storage) => void): void {
    try {
      act(localStorage);
    } catch {
      // Then the choice lasts only as long as the page.
    }
  }

  private paint(): void {
    this.isDark = this.choice === null ? this.system.matches : this.choice === 'dark';
    paintPage(this.isDark ? DARK : LIGHT);
    for (const follower of this.followers) follower(this.isDark);
  }
}
