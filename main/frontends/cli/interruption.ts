import { constants } from 'node:os';

const stopSignals = ['SIGINT', 'SIGTERM'] as const;
type StopSignal = (typeof stopSignals)[number];

/** `npm run` forwards a signal that the terminal has already sent, so one key press can give two. */
const echoMilliseconds = 1000;

export class Interruption extends Error {
  /** The shell's convention: 130 for Ctrl-C. */
  readonly exitStatus: number;

  constructor(name: StopSignal) {
    super('Interrupted.');
    this.exitStatus = 128 + constants.signals[name];
  }
}

/** The first Ctrl-C aborts the job and lets it clean up; a later one ends the process at once. */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of stopSignals) {
    const stop = (): void => {
      controller.abort(new Interruption(name));
      setTimeout(() => process.off(name, stop), echoMilliseconds).unref();
    };
    process.on(name, stop);
  }
  return controller.signal;
}
