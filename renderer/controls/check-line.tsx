import type { ReactNode } from 'react';
import { checkText, type Check } from '../../main/contract/check.js';

/** `pending` stands in for a check that is on its way. */
export function CheckLine({
  check,
  pending,
}: {
  check: Check | undefined;
  pending?: boolean;
}): ReactNode {
  const isMet = check && check.errorEstimate <= check.accuracy;
  return (
    <small className={`check-line ${isMet ? 'met' : 'open'}`}>
      {!check && pending ? 'not checked yet' : checkText(check)}
    </small>
  );
}
