// Light or dark, in the stepper's colours. It follows the system until the user chooses.

import {DARK, LIGHT, paintPage} from '../../explore/page/palette';

export class Theme {
  isDark = false;
  private readonly followers: ((isDark: boolean) => void)[] = [];

  constructor() {
    const system = matchMedia('(prefers-color-scheme: dark)');
    system.addEventListener('change', () => this.set(system.matches));
    this.set(system.matches);
  }

  follow(follower: (isDark: boolean) => void): void {
    this.followers.push(follower);
  }

  toggle(): void {
    this.set(!this.isDark);
  }

  private set(isDark: boolean): void {
    this.isDark = isDark;
    paintPage(isDark ? DARK : LIGHT);
    for (const follower of this.followers) follower(isDark);
  }
}
