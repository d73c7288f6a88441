// The fields of a response, and the request that they make.
import * as z from 'zod';
import { create } from 'zustand';
import { signalText, tiltText } from '../../main/contract/question-values.js';
import type { Excitation, Question, Wanted } from '../../main/contract/question.js';
import { angleRangeText, directionText, pointText } from '../../main/contract/values.js';
import { currentSounding, useExcitation } from '../solve/excitation.js';
import { useAppState } from '../store/app-state.js';

const pointsText = z
  .string()
  .transform((text) => text.split(';').filter((part) => part.trim()))
  .pipe(z.array(pointText).min(1, { error: 'Write the points as X, Y, Z; X, Y, Z.' }))
  .transform((points) => points.flat());

const portsText = z
  .string()
  .transform((text) => text.split(',').map((name) => name.trim()))
  .refine((names) => names.length === 2 && !names.includes(''), 'Name two regions.');

export const fields = {
  azimuths: { label: 'At azimuths', unit: 'deg', schema: angleRangeText },
  elevations: { label: 'At elevations', unit: 'deg', schema: angleRangeText },
  points: { label: 'Points', unit: 'm', schema: pointsText },
  axis: { label: 'Axis (azimuth, elevation)', unit: 'deg', schema: directionText },
  tilt: { label: 'Tilt (mean, deviation)', unit: 'deg', schema: tiltText },
  ports: { label: 'Ports (inlet, outlet)', unit: undefined, schema: portsText },
  signal: { label: 'Pulse (band, duration)', unit: undefined, schema: signalText },
};
export type FieldName = keyof typeof fields;
type Values = { [Name in FieldName]: z.output<(typeof fields)[Name]['schema']> };

export interface ResponseKind {
  label: string;
  /** Absent where it takes any. */
  isDriven?: boolean;
  /** Absent where it needs a far field. */
  inInterior?: 'also' | 'only';
  fields: FieldName[];
  result: (values: Values) => Wanted;
  /** In place of the Solve step's. */
  excitation?: (values: Values) => Excitation;
}

const grid: FieldName[] = ['azimuths', 'elevations'];
const receiversOf = ({
  azimuths,
  elevations,
}: Values): { azimuths: number[]; elevations: number[] } => ({ azimuths, elevations });
const monostatic = (): Excitation => ({ kind: 'monostatic' });

export const responseKinds: ResponseKind[] = [
  {
    label: 'Echo',
    isDriven: false,
    fields: grid,
    excitation: monostatic,
    result: (values) => ({ kind: 'farField', receivers: receiversOf(values) }),
  },
  {
    label: 'Bistatic far field',
    isDriven: false,
    fields: grid,
    result: (values) => ({ kind: 'farField', receivers: receiversOf(values) }),
  },
  {
    label: 'Level at 1 m',
    isDriven: true,
    fields: grid,
    result: (values) => ({ kind: 'levels', receivers: receiversOf(values) }),
  },
  {
    label: 'Transmission loss',
    inInterior: 'only',
    fields: ['ports'],
    excitation: ({ ports: [region] }) => ({
      kind: 'vibration',
      velocities: [{ region, velocity: { re: 1, im: 0 } }],
    }),
    result: ({ ports: [inlet, outlet] }) => ({ kind: 'transmissionLoss', inlet, outlet }),
  },
  {
    label: 'Pressure at points',
    inInterior: 'also',
    fields: ['points'],
    result: ({ points }) => ({ kind: 'points', points }),
  },
  {
    label: 'Contributions of regions',
    inInterior: 'also',
    fields: ['points'],
    result: ({ points }) => ({ kind: 'contributions', points }),
  },
  { label: 'Cross sections', isDriven: false, fields: [], result: () => ({ kind: 'totals' }) },
  {
    label: 'Power and impedance',
    isDriven: true,
    fields: ['axis'],
    result: ({ axis }) => ({ kind: 'power', axis }),
  },
  {
    label: 'Beamwidth',
    isDriven: true,
    fields: ['axis'],
    result: ({ axis }) => ({ kind: 'beamwidth', axis }),
  },
  {
    label: 'CTA-2034 curves',
    isDriven: true,
    fields: ['axis'],
    result: ({ axis }) => ({ kind: 'cta2034', axis }),
  },
  {
    label: 'Mean echo over tilt',
    isDriven: false,
    fields: ['tilt'],
    excitation: monostatic,
    result: ({ tilt }) => ({ kind: 'tiltMean', ...tilt }),
  },
  {
    label: 'Echo of a pulse',
    isDriven: false,
    fields: ['signal', ...grid],
    excitation: monostatic,
    result: (values) => ({ kind: 'pulse', signal: values.signal, receivers: receiversOf(values) }),
  },
  {
    label: 'Impulse responses',
    isDriven: false,
    fields: ['points', ...grid],
    excitation: (values) => ({ kind: 'planeWaves', directions: receiversOf(values) }),
    result: ({ points }) => ({ kind: 'impulseResponses', points }),
  },
];

interface ResponseForm {
  /** Until they are typed, they follow the frequency of the Physics step. */
  frequencies?: string;
  label?: string;
  bands?: number;
  everyFrequency: boolean;
  texts: Record<FieldName, string>;
}

/** Outlives the panel, which another may replace while a response runs. */
export const useResponseForm = create<ResponseForm>(() => ({
  everyFrequency: false,
  texts: {
    azimuths: '0',
    elevations: '0',
    points: '1, 0, 0',
    axis: '0, 0',
    tilt: '0, 10',
    ports: 'inlet, outlet',
    signal: '30kHz:50kHz, 1ms',
  },
}));

/** Those that suit the Solve step's excitation, and the chosen one. */
export function useResponseKinds(): { kinds: ResponseKind[]; kind: ResponseKind } {
  const isDriven = useExcitation((form) => form.kind !== 'planeWaves');
  const label = useResponseForm((form) => form.label);
  const isInterior = useAppState(({ settings }) => !!settings.interior);
  const kinds = responseKinds.filter(
    (each) =>
      each.isDriven !== !isDriven && (isInterior ? each.inInterior : each.inInterior !== 'only'),
  );
  return { kinds, kind: kinds.find((each) => each.label === label) ?? kinds[0] };
}

export function questionOf(kind: ResponseKind): Question {
  const { texts } = useResponseForm.getState();
  const entries = kind.fields.map((name) => {
    const { data, error } = fields[name].schema.safeParse(texts[name]);
    if (error) throw new Error(`${fields[name].label}: ${error.issues[0].message}`);
    return [name, data];
  });
  const values = Object.fromEntries(entries) as Values;
  const { excitation, convention } = currentSounding();
  return {
    excitation: kind.excitation?.(values) ?? excitation,
    result: kind.result(values),
    convention,
  };
}
