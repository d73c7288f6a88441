// The fields of a response, and the request that they make.
import { z } from 'zod';
import { formatNumber } from '../../main/contract/format.js';
import type { PagePart } from '../../main/contract/page.js';
import { portsText, signalText, tiltText } from '../../main/contract/question-values.js';
import type {
  Excitation,
  Question,
  ResultKey,
  ResultKeys,
  Wanted,
} from '../../main/contract/question.js';
import { angleRangeText, directionText, pointText } from '../../main/contract/values.js';
import { rangeWords, readingOf, type Reading } from '../controls/readings.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { currentModes, currentSounding } from '../solve/excitation.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useLayout } from '../store/layout.js';
import { pageStore } from '../store/page.js';
import { settleSettings } from '../store/settings.js';

export type Output = PagePart<'response'>['outputs'][number];

export const microphonesText = z
  .string()
  .transform((text) => text.split(';').filter((part) => part.trim()))
  .pipe(z.array(pointText).min(1, { error: 'Write the points as X, Y, Z; X, Y, Z.' }));

interface Field<Value> {
  label: string;
  unit?: string;
  usual: string;
  /** What an empty field stands for. */
  placeholder?: string;
  /** It is chosen from these, and not typed. */
  choices?: readonly string[];
  schema: z.ZodType<Value, string>;
  read: (text: string) => Reading;
}

function field<Value>(
  label: string,
  unit: string | undefined,
  usual: string,
  schema: z.ZodType<Value, string>,
  words: (value: Value) => string,
): Field<Value> {
  return { label, unit, usual, schema, read: (text) => readingOf(schema, text, words) };
}

function unlessEmpty<Value>(
  schema: z.ZodType<Value, string>,
): z.ZodType<Value | undefined, string> {
  return z
    .string()
    .transform((text) => text.trim() || undefined)
    .pipe(schema.optional());
}

const UPS = ['x', 'y', 'z'] as const;

export const fields = {
  azimuths: field('At azimuths', 'deg', '0', angleRangeText, rangeWords),
  elevations: field('At elevations', 'deg', '0', angleRangeText, rangeWords),
  axis: {
    ...field('Axis', 'deg', '', unlessEmpty(directionText), (axis) =>
      axis ? `azimuth ${axis.azimuth}°, elevation ${axis.elevation}°` : '',
    ),
    placeholder: 'Automatic',
  },
  up: {
    ...field('Up', undefined, '', unlessEmpty(z.enum(UPS)), () => ''),
    placeholder: 'Automatic',
    choices: UPS,
  },
  tilt: field(
    'Tilt',
    'deg',
    '0, 10',
    tiltText,
    ({ mean, deviation }) => `a mean of ${mean}°, with a deviation of ${deviation}°`,
  ),
  signal: field(
    'Pulse',
    undefined,
    '30kHz:50kHz, 1ms',
    signalText,
    ({ start, stop, duration }) =>
      `${start} Hz${stop ? ` to ${stop} Hz` : ''} for ${formatNumber(1000 * duration)} ms`,
  ),
  ports: field(
    'Ports',
    undefined,
    'inlet, outlet',
    z
      .string()
      .transform((text) => text.trim().replace(/\s*,\s*/, ','))
      .pipe(portsText),
    ({ inlet, outlet }) => `from “${inlet}” to “${outlet}”`,
  ),
};
type FieldName = keyof typeof fields;
type Values = { [Name in FieldName]: z.output<(typeof fields)[Name]['schema']> } & {
  points: number[];
};

export interface OutputKind {
  label: string;
  /** Absent where it takes any source. */
  isDriven?: boolean;
  needsDrivers?: boolean;
  /** Absent where it needs a far field. */
  inInterior?: 'also' | 'only';
  hasMicrophones?: boolean;
  fields: FieldName[];
  result: (values: Values) => Wanted;
  /** In place of the one on screen, unless the result brings its own. */
  excitation?: (values: Values) => Excitation;
}

const grid: FieldName[] = ['azimuths', 'elevations'];
const receiversOf = ({
  azimuths,
  elevations,
}: Values): { azimuths: number[]; elevations: number[] } => ({ azimuths, elevations });
const monostatic = (): Excitation => ({ kind: 'monostatic' });
const everyWave = (values: Values): Excitation => ({
  kind: 'planeWaves',
  directions: receiversOf(values),
});
const farField = (values: Values): Wanted => ({ kind: 'farField', receivers: receiversOf(values) });
const atPoints = ({ points }: Values): Wanted => ({ kind: 'points', points });

/** Those that their keys alone do not describe. */
const ownKinds: Record<string, OutputKind> = {
  echo: { label: 'Echo', isDriven: false, fields: grid, excitation: monostatic, result: farField },
  bistatic: { label: 'Bistatic far field', isDriven: false, fields: grid, result: farField },
  levels: {
    label: 'Level at 1 m',
    isDriven: true,
    fields: grid,
    result: (values) => ({ kind: 'levels', receivers: receiversOf(values) }),
  },
  map: {
    label: 'Directivity map',
    isDriven: true,
    fields: [...grid, 'axis', 'up'],
    result: (values) => ({
      kind: 'levels',
      receivers: receiversOf(values),
      axis: values.axis,
      up: values.up,
      isMap: true,
    }),
  },
  drivers: {
    label: 'Impedance and excursion',
    needsDrivers: true,
    inInterior: 'also',
    fields: ['axis'],
    result: ({ axis }) => ({ kind: 'drivers', axis }),
  },
  transmissionLoss: {
    label: 'Transmission loss',
    inInterior: 'only',
    fields: ['ports'],
    result: ({ ports }) => ({ kind: 'transmissionLoss', ...ports }),
  },
  points: {
    label: 'Pressure at points',
    inInterior: 'also',
    hasMicrophones: true,
    fields: [],
    result: atPoints,
  },
  transfer: {
    label: 'Transfer functions',
    isDriven: false,
    hasMicrophones: true,
    fields: grid,
    excitation: everyWave,
    result: atPoints,
  },
  crossSections: {
    label: 'Cross sections',
    isDriven: false,
    fields: [],
    result: () => ({ kind: 'totals' }),
  },
  tiltMean: {
    label: 'Mean echo over tilt',
    isDriven: false,
    fields: ['tilt', 'axis'],
    result: ({ tilt, axis }) => ({ kind: 'tiltMean', ...tilt, axis }),
  },
  pulse: {
    label: 'Echo of a pulse',
    isDriven: false,
    fields: ['signal', ...grid],
    excitation: monostatic,
    result: (values) => ({ kind: 'pulse', signal: values.signal, receivers: receiversOf(values) }),
  },
  impulseResponses: {
    label: 'Impulse responses',
    isDriven: false,
    hasMicrophones: true,
    fields: grid,
    excitation: everyWave,
    result: ({ points }) => ({ kind: 'impulseResponses', points }),
  },
};

/** The outputs above cover these results, or else they are no curve over frequency. */
const COVERED = ['farField', 'totals', 'surface'];
const FIELDS_OF_KEY: Partial<Record<ResultKey, FieldName[]>> = {
  receivers: grid,
  points: [],
  axis: ['axis'],
  up: ['up'],
};

/** By name. Each further kind of result is offered with the fields that its keys name. */
export function outputKinds(): Record<string, OutputKind> {
  const further = appState()
    .resultKinds.filter(
      ({ kind, keys }) =>
        !(kind in ownKinds) && !COVERED.includes(kind) && keys.every((key) => key in FIELDS_OF_KEY),
    )
    .map(({ kind, title, keys, optionalKeys = [], isDriven, inInterior }): [string, OutputKind] => {
      const used = [...keys, ...optionalKeys].filter((key) => key in FIELDS_OF_KEY);
      const result = (values: Values): Wanted => {
        const all: Partial<ResultKeys> = { ...values, receivers: receiversOf(values) };
        return { kind, ...Object.fromEntries(used.map((key) => [key, all[key]])) } as Wanted;
      };
      const names = used.flatMap((key) => FIELDS_OF_KEY[key] ?? []);
      return [
        kind,
        {
          label: title,
          isDriven,
          inInterior,
          hasMicrophones: used.includes('points'),
          fields: names,
          result,
        },
      ];
    });
  return { ...ownKinds, ...Object.fromEntries(further) };
}

export const useResponseForm = pageStore('response', {
  everyFrequency: false,
  microphones: '1, 0, 0',
  outputs: [{ kind: 'echo', texts: {} }],
});

/** Those that suit the source and the surroundings. */
export function fittingKinds(source: Excitation['kind'], isInterior: boolean): Output['kind'][] {
  return Object.entries(outputKinds())
    .filter(
      ([, kind]) =>
        kind.isDriven !== (source === 'planeWaves') &&
        (!kind.needsDrivers || source === 'drivers') &&
        (isInterior ? kind.inInterior : kind.inInterior !== 'only'),
    )
    .map(([name]) => name);
}

/** An output that no longer suits them stands for the first that does. */
export function fitted(output: Output, kinds: Output['kind'][]): Output {
  return kinds.includes(output.kind) ? output : { ...output, kind: kinds[0] };
}

export function usualFrequencies(highest: number): string {
  const top = Number(highest.toPrecision(6));
  return `${Number((top / 10).toPrecision(6))}:${top}:1/12oct`;
}

function accepted<Value>(label: string, { data, error }: z.ZodSafeParseResult<Value>): Value {
  if (error) throw new Error(`${label}: ${error.issues[0].message}`);
  return data;
}

function questionOf(
  { kind: name, texts }: Output,
  microphones: string,
  excitation: Excitation,
): Question {
  const kind = outputKinds()[name];
  const values = {
    ...Object.fromEntries(
      kind.fields.map((own) => [
        own,
        accepted<unknown>(
          fields[own].label,
          fields[own].schema.safeParse(texts[own] ?? fields[own].usual),
        ),
      ]),
    ),
    points: kind.hasMicrophones
      ? accepted('Microphones', microphonesText.safeParse(microphones)).flat()
      : [],
  } as Values;
  return {
    excitation: kind.excitation?.(values) ?? excitation,
    result: kind.result(values),
    convention: currentConvention(),
    ...currentModes(),
  };
}

export async function startResponse(): Promise<void> {
  await settleSettings();
  requireAcceptedFields();
  const { settings } = appState();
  const {
    frequencies: text = usualFrequencies(settings.frequency),
    bands,
    everyFrequency,
    outputs,
    microphones,
  } = useResponseForm.getState();
  const { excitation } = currentSounding();
  const kinds = fittingKinds(excitation.kind, !!settings.interior);
  const questions = outputs.map((output) =>
    questionOf(fitted(output, kinds), microphones, excitation),
  );
  const isInTime = questions.every(({ result }) => result.kind === 'pulse');
  const frequencies = isInTime ? undefined : await request('readFrequencies', { text, bands });
  useLayout.setState({ side: 'results' });
  await request('runResponse', {
    frequencies,
    bands: isInTime ? undefined : bands,
    everyFrequency,
    questions,
  });
}
