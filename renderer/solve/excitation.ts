// What makes the sound, as typed in the Solve step.
import { shallow } from 'zustand/shallow';
import type { Direction } from '../../main/contract/directions.js';
import { typedDrivers } from '../../main/contract/driver-form.js';
import {
  excitationSchema,
  type Excitation,
  type Question,
  type Wanted,
} from '../../main/contract/question.js';
import { forceVectorText, speedVectorText } from '../../main/contract/question-values.js';
import type { Sounding } from '../../main/contract/results.js';
import { pointText } from '../../main/contract/values.js';
import { currentConvention } from '../store/convention.js';
import type { PagePart } from '../../main/contract/page.js';
import { typedComplex } from '../controls/readings.js';
import { pageStore } from '../store/page.js';

export type ExcitationForm = PagePart<'excitation'>;

export const useExcitation = pageStore('excitation', {
  kind: 'planeWaves',
  source: { azimuth: 0, elevation: 0 },
  pointSources: [],
  withDirect: true,
  velocities: [],
});

export const FIRST_VELOCITY = { region: undefined, velocity: '0.001' };

export function hasLoads({
  forces = [],
  pressures = [],
}: Pick<ExcitationForm, 'forces' | 'pressures'>): boolean {
  return forces.length + pressures.length > 0;
}

export function moveSource(change: Partial<Direction>): void {
  const { source } = useExcitation.getState();
  if (!shallow(source, { ...source, ...change }))
    useExcitation.setState({ source: { ...source, ...change } });
}

function typedValue<Value>({ data }: { data?: Value }): Value {
  if (data === undefined) throw new Error('Correct the marked field of the excitation.');
  return data;
}

function excitationOf({
  kind,
  source,
  pointSources,
  array,
  velocities,
  imported,
  forces = [],
  pressures = [],
  drivers,
}: ExcitationForm): Excitation {
  if (kind === 'planeWaves') return { kind, directions: [source] };
  if (kind === 'drivers') return { kind, drivers: typedDrivers(drivers) };
  if (kind === 'pointSources') {
    const typed = pointSources.map(({ position, strength }) => ({
      position: typedValue(pointText.safeParse(position)),
      strength: typedValue(typedComplex.safeParse(strength)),
    }));
    return { kind, sources: [...typed, ...(array?.sources ?? [])] };
  }
  const pistons = velocities
    .filter(({ isPiston }) => isPiston)
    .map(({ region, velocity }) => ({
      region,
      velocity: typedValue(speedVectorText.safeParse(velocity)),
    }));
  return {
    kind,
    velocities: velocities
      .filter(({ isPiston }) => !isPiston)
      .map(({ region, velocity }) => ({
        region,
        velocity: typedValue(typedComplex.safeParse(velocity)),
      })),
    pistons: pistons.length > 0 ? pistons : undefined,
    field: imported?.field,
    ...(forces.length > 0 && {
      forces: forces.map(({ position, force }) => ({
        position: typedValue(pointText.safeParse(position)),
        force: typedValue(forceVectorText.safeParse(force)),
      })),
    }),
    ...(pressures.length > 0 && {
      pressures: pressures.map(({ region, pressure }) => ({
        region,
        pressure: typedValue(typedComplex.safeParse(pressure)),
      })),
    }),
  };
}

/** Throws while a field is refused, or if nothing would sound. */
export function currentSounding(): Sounding {
  const form = useExcitation.getState();
  const { data, error } = excitationSchema.safeParse(excitationOf(form));
  if (error) throw new Error(error.issues[0].message);
  return {
    excitation: data,
    convention: currentConvention(),
    withDirect: form.kind === 'pointSources' ? form.withDirect : undefined,
  };
}

/** The part of every question that the dry modes make. */
export function currentModes(): Pick<Question, 'modes'> {
  const { modes } = useExcitation.getState();
  return modes ? { modes } : {};
}

export function questionFor(result: Wanted): Question {
  const { excitation, convention } = currentSounding();
  return { excitation, result, convention, ...currentModes() };
}
