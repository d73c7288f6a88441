import * as z from 'zod';
import { messageOf, remedyOf } from '../../../common/input-error.js';
import {
  requestSchemas,
  type Failure,
  type Outcome,
  type RequestName,
} from '../../contract/requests.js';
import type { AppState, FileToken } from '../../contract/state.js';
import { factorHandlers } from './factor-handlers.js';
import { fileHandlers } from './file-handlers.js';
import type { Grant } from './grants.js';
import type { Handlers } from './handler.js';
import { materialHandlers } from './material-handlers.js';
import { questionHandlers } from './question-handlers.js';
import { computingHandlers } from './results/computing-handlers.js';
import { exportHandlers } from './results/export-handlers.js';
import { listHandlers } from './results/list-handlers.js';
import { liveHandlers } from './results/live-handlers.js';
import { studyHandlers } from './results/study-handlers.js';
import { spaceHandlers } from './space-handlers.js';
import { Workbench, type WorkbenchOptions } from './workbench.js';
import { pageHandlers } from './page-handlers.js';

const handlers: Handlers = {
  ...fileHandlers,
  ...factorHandlers,
  ...materialHandlers,
  ...spaceHandlers,
  ...liveHandlers,
  ...questionHandlers,
  ...computingHandlers,
  ...studyHandlers,
  ...pageHandlers,
  ...listHandlers,
  ...exportHandlers,
};

/** These leave a check in the background running. */
const PATIENT_REQUESTS: RequestName[] = [
  'checkDrivers',
  'checkProbe',
  'checkSlice',
  'getState',
  'getDataset',
  'getSpaces',
  'getSpaceCut',
  'getPage',
  'setPage',
];

/** The app behind either door, the window or the server. It outlives any page that shows it. */
export class Session {
  private readonly bench: Workbench;
  private readonly listeners = new Set<(state: AppState) => void>();

  constructor(options: WorkbenchOptions) {
    this.bench = new Workbench(options, (state) => {
      for (const listener of this.listeners) listener(state);
    });
  }

  get state(): AppState {
    return this.bench.state;
  }

  /** Returns the way to stop listening. */
  subscribe(listener: (state: AppState) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** For a door alone to call, with a file that the user picked. */
  grant(grant: Grant): FileToken {
    return this.bench.grants.add(grant);
  }

  /** For a door alone to call, with a place that the user picked. `ending` tells the format. */
  exportFile(path: string, ending: string, bytes: Uint8Array): Promise<void> {
    return this.bench.guard.write(path, ending.toLowerCase(), [bytes]);
  }

  /** Checks and answers whatever a page sent. The state that results is published first. */
  async request(name: unknown, parameters: unknown): Promise<Outcome> {
    if (!isRequestName(name))
      return { failure: { kind: 'refused', message: 'There is no such request.' } };
    try {
      const checked = requestSchemas[name].parse(parameters);
      if (!PATIENT_REQUESTS.includes(name)) this.bench.stopBackground();
      return {
        reply: await this.bench.guard.watching<unknown>(() =>
          handlers[name](this.bench, checked as never),
        ),
      };
    } catch (error) {
      const failure = failureOf(error);
      return {
        failure: { ...failure, message: this.bench.grants.withoutUploadFolders(failure.message) },
      };
    } finally {
      this.bench.flush();
    }
  }

  /** Unsaved work that is kept is offered back by the next run. */
  close(unsaved: 'keep' | 'drop' = 'drop'): Promise<void> {
    return this.bench.close(unsaved);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof z.ZodError) return { kind: 'refused', message: error.issues[0].message };
  const name = error instanceof Error ? error.name : '';
  if (name === 'AbortError') return { kind: 'cancelled', message: 'Cancelled.' };
  return {
    kind: name === 'InputError' ? 'refused' : 'fault',
    message: messageOf(error),
    remedy: remedyOf(error),
  };
}

function isRequestName(name: unknown): name is RequestName {
  return typeof name === 'string' && Object.hasOwn(requestSchemas, name);
}
