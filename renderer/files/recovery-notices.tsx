import type { ReactNode } from 'react';
import type { RecoverableWork } from '../../main/contract/state.js';
import { Notice } from '../controls/notice.js';
import { confirm } from '../dialogs/confirm.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { restoreWork } from './project-files.js';

async function discard({ id, name }: RecoverableWork): Promise<void> {
  const choice = await confirm(
    'Discard the unsaved work?',
    `“${name}” cannot be restored afterwards.`,
    ['Discard'],
  );
  if (choice === 'Discard') await request('discardWork', { id });
}

/** One offer at a time, the latest first. */
export function RecoveryNotices(): ReactNode {
  const offer = useAppState(({ recoverable }) => recoverable.at(0));
  const failure = useAppState(({ recoveryFailure }) => recoveryFailure);
  return (
    <>
      {offer && (
        <Notice tone="warning">
          <div className="line">
            <span>
              <strong>“{offer.name}” was not saved.</strong> EchoLU kept it
              {offer.hasFactorization && ', with its factorization,'} as it was on{' '}
              {new Date(offer.time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
              .
            </span>
            <button
              className="button primary"
              onClick={() => attempt('file', () => restoreWork(offer.id))}
            >
              Restore
            </button>
            <button className="button" onClick={() => attempt('file', () => discard(offer))}>
              Discard…
            </button>
          </div>
        </Notice>
      )}
      {failure && (
        <Notice tone="warning">
          <strong>Save soon: this work would not outlast a crash.</strong> {failure}
        </Notice>
      )}
    </>
  );
}
