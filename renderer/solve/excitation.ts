// What makes the sound, as typed in the Solve step.
import { create } from 'zustand';
import type { Convention } from '../../main/contract/convention.js';
import type { Direction } from '../../main/contract/directions.js';
import { complexText } from '../../main/contract/question-values.js';
import type { Question, Wanted } from '../../main/contract/question.js';
import type { Replies } from '../../main/contract/requests.js';
import { driveSchema, type Drive } from '../../main/contract/results.js';
import { pointText } from '../../main/contract/values.js';
import { currentConvention } from '../store/convention.js';

export interface TypedExcitation {
  kind: 'planeWave' | Drive['excitation']['kind'];
  source: Direction;
  pointSources: { position: string; strength: string }[];
  array?: { name: string; sources: Replies['readSources'] } | undefined;
  withDirect: boolean;
  velocities: { region: string | undefined; velocity: string }[];
}

export const useExcitation = create<TypedExcitation>(() => ({
  kind: 'planeWave',
  source: { azimuth: 0, elevation: 0 },
  pointSources: [],
  withDirect: true,
  velocities: [],
}));

export function moveSource(change: Partial<Direction>): void {
  useExcitation.setState(({ source }) => ({ source: { ...source, ...change } }));
}

/** Undefined for a plane wave. Throws while a field is refused, or if nothing would sound. */
export function driveOf(typed: TypedExcitation, convention: Convention): Drive | undefined {
  const { kind, pointSources, array, withDirect, velocities } = typed;
  if (kind === 'planeWave') return undefined;
  const sources = pointSources.map(({ position, strength }) => ({
    position: pointText.safeParse(position).data,
    strength: complexText.safeParse(strength).data,
  }));
  const moving = velocities.map(({ region, velocity }) => ({
    region,
    velocity: complexText.safeParse(velocity).data,
  }));
  const isVibration = kind === 'vibration';
  const isRefused = isVibration
    ? moving.some(({ velocity }) => !velocity)
    : sources.some(({ position, strength }) => !position || !strength);
  if (isRefused) throw new Error('Correct the marked field of the excitation.');
  const { data, error } = driveSchema.safeParse(
    isVibration
      ? { excitation: { kind, velocities: moving }, convention }
      : {
          excitation: { kind, sources: [...sources, ...(array?.sources ?? [])] },
          convention,
          withDirect,
        },
  );
  if (error) throw new Error(error.issues[0].message);
  return data;
}

export function currentDrive(): Drive | undefined {
  return driveOf(useExcitation.getState(), currentConvention());
}

export function questionFor(result: Wanted): Question {
  const { source } = useExcitation.getState();
  return {
    excitation: currentDrive()?.excitation ?? { kind: 'planeWaves', directions: [source] },
    result,
    convention: currentConvention(),
  };
}
