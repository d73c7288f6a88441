import { create } from 'zustand';
import type { DirectionGrid } from '../../main/contract/directions.js';
import { isDriven, soleSource, type Question } from '../../main/contract/question.js';
import type { Probe } from '../../main/contract/requests.js';
import { appState, onStateChange } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { onConventionChange } from '../store/convention.js';
import { attempt, clearFailure, showFailure } from '../store/failures.js';
import { checkWhenIdle } from './check-when-idle.js';
import { coalesced } from './coalesced.js';
import { currentSounding, questionFor, useExcitation } from './excitation.js';

/** Always of the present factorization, though it may lag behind the excitation. */
export const useLiveProbe = create<{ probe?: Probe | undefined }>(() => ({}));

const AZIMUTHS = Array.from({ length: 720 }, (_, step) => step / 2);

/** The far field of the source on screen: an amplitude for a plane wave, and else a level. */
export function patternQuestion(receivers: DirectionGrid): Question {
  const { excitation, withDirect } = currentSounding();
  const result = isDriven(excitation)
    ? ({ kind: 'levels', receivers, withDirect } as const)
    : ({ kind: 'farField', receivers } as const);
  return questionFor(result);
}

/** All round in azimuth, at the elevation of a plane wave or else at 0°. */
export function livePatternQuestion(): Question {
  const elevation = soleSource(currentSounding().excitation)?.elevation ?? 0;
  return patternQuestion({ azimuths: AZIMUTHS, elevations: [elevation] });
}

function clearFailures(): void {
  clearFailure('probe');
  clearFailure('excitation');
}

const refresh = coalesced(async () => {
  const id = appState().factorization?.id;
  if (id === undefined) return;
  const { kind } = useExcitation.getState();
  const isCurrent = (): boolean =>
    appState().factorization?.id === id && useExcitation.getState().kind === kind;
  try {
    const asked = livePatternQuestion();
    const probe = await request('probe', asked);
    clearFailures();
    if (!probe || !isCurrent()) return;
    useLiveProbe.setState({ probe });
    if (appState().factorization?.settings.interior) return;
    attempt('probe', async () => {
      const isShown = (): boolean => useLiveProbe.getState().probe === probe;
      const pattern = await checkWhenIdle(isShown, () => request('checkProbe', asked));
      if (pattern)
        useLiveProbe.setState({ probe: { ...probe, pattern, warnings: pattern.warnings } });
    });
  } catch (error) {
    if (!isCurrent()) return;
    useLiveProbe.setState({ probe: undefined });
    showFailure(kind === 'planeWaves' ? 'probe' : 'excitation', error);
  }
});

function startAfresh(): void {
  useLiveProbe.setState({ probe: undefined });
  clearFailures();
  refresh();
}

export function followSource(): void {
  useExcitation.subscribe(({ kind }, previous) =>
    kind === previous.kind ? refresh() : startAfresh(),
  );
  onConventionChange(refresh);
  onStateChange(({ factorization }, previous) => {
    if (factorization?.id !== previous?.factorization?.id) startAfresh();
  });
}
