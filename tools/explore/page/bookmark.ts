// Where the page keeps its place: in its own address, or, inside the playground, on the frame that
// holds it.

export interface View {
  /** From 1. */
  step: number;
  dark: boolean;
}

export interface Bookmark {
  /** It is called at once, and whenever the view is changed from outside. */
  follow(show: (view: Partial<View>) => void): void;
  set(view: View): void;
}

// A browser refuses to change the address many times a second.
const ADDRESS_DELAY = 120;

export function inAddress(): Bookmark {
  let timer = 0;
  return {
    follow(show) {
      const read = () => {
        clearTimeout(timer);
        show({step: Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1)});
      };
      addEventListener('hashchange', read);
      read();
    },
    set({step}) {
      clearTimeout(timer);
      timer = setTimeout(() => history.replaceState(null, '', `#step=${step}`), ADDRESS_DELAY);
    },
  };
}

/** Both the frame's page and its owner have one, and each follows what the other sets. */
export function onFrame(frame: HTMLElement): Bookmark {
  const {dataset} = frame;
  let isSetting = false;
  return {
    follow(show) {
      const read = () => isSetting || show({step: Number(dataset.step), dark: 'dark' in dataset});
      frame.addEventListener('change', read);
      read();
    },
    set({step, dark}) {
      dataset.step = String(step);
      frame.toggleAttribute('data-dark', dark);
      isSetting = true;
      frame.dispatchEvent(new Event('change'));
      isSetting = false;
    },
  };
}
