import { appState } from '../store/app-state.js';
import { RequestError } from '../store/connection.js';

/** Longer than the pauses within a drag. */
const IDLE_MILLISECONDS = 400;

/** A check gives way to every other request, so it is asked for again until it comes or is outdated. */
export async function checkWhenIdle<Reply>(
  isCurrent: () => boolean,
  ask: () => Promise<Reply>,
): Promise<Reply | undefined> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, IDLE_MILLISECONDS));
    if (!isCurrent()) return undefined;
    if (appState().task ?? appState().run) continue;
    try {
      const reply = await ask();
      return isCurrent() ? reply : undefined;
    } catch (error) {
      if (!isCurrent()) return undefined;
      if (!(error instanceof RequestError && error.failure.kind === 'cancelled')) throw error;
    }
  }
}
