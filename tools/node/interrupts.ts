// Ctrl-C. A listener for SIGINT would wait for the event loop, so this uses the watchdog of Node's
// own REPL, which can be asked at any time. Node does not document it. Where it is missing, Ctrl-C
// just ends the command.

const INTERRUPTED_STATUS = 130;

/** Starts and stops nest. A stop says whether Ctrl-C has come since the last one. */
interface Watchdog {
  startSigintWatchdog(): boolean;
  stopSigintWatchdog(): boolean;
}

let watchdog: Watchdog | undefined;

export function catchInterrupts(): void {
  if (watchdog !== undefined) return;
  try {
    const found = (process as unknown as {binding(name: string): Watchdog}).binding('contextify');
    if (found.startSigintWatchdog()) watchdog = found;
  } catch {
    // It is missing.
  }
}

/** The first start keeps the watchdog running, so this pair only asks it. */
export function takeInterrupt(): boolean {
  watchdog?.startSigintWatchdog();
  return watchdog?.stopSigintWatchdog() ?? false;
}

/** By the signal itself, where there are any, so that a shell's loop ends too. */
export function endByInterrupt(): never {
  watchdog?.stopSigintWatchdog();
  if (process.platform !== 'win32') process.kill(process.pid, 'SIGINT');
  process.exit(INTERRUPTED_STATUS);
}
