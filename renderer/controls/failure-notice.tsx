import type { ReactNode } from 'react';
import { clearFailure, useFailures, type Place } from '../store/failures.js';
import { Notice } from './notice.js';

export function FailureNotice({ place }: { place: Place }): ReactNode {
  const message = useFailures((failures) => failures[place]);
  return (
    message && (
      <Notice tone="danger" onDismiss={() => clearFailure(place)}>
        {message}
      </Notice>
    )
  );
}
