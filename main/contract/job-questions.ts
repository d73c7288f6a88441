// What each template must know about the user's own body, and what it makes of the answers.
import type { Boundary, Settings } from '../../solver/settings.js';
import { unitVector, type Direction } from './directions.js';
import { mediumText } from './material-values.js';
import type { Forms, JOB_IDS, PagePart } from './page.js';
import { pointText } from './values.js';

type Job = PagePart<'job'>;
type Answers = Partial<Record<string, string>>;
type Texts = PagePart<'response'>['outputs'][number]['texts'];

export interface JobQuestion {
  name: string;
  label: string;
  /** A region of the body, a point, or one of these ways. */
  asks: 'region' | 'point' | string[];
  /** A region is offered only where the body has one of this name. */
  usual?: string;
  /** What the empty answer means, where it is allowed. */
  none?: string;
  /** The condition that the region gets. */
  boundary?: Boundary;
}

interface Template {
  name: string;
  questions: JobQuestion[];
  hint: string;
  /** What follows from the answers so far. `texts` go to every output. */
  fill: (answers: Answers) => {
    excitation?: Partial<PagePart<'excitation'>>;
    microphones?: string;
    texts?: (kind: string) => Texts;
  };
  objection?: (answers: Answers) => string | false;
}

const WAYS: Partial<Record<string, Direction>> = {
  '+x': { azimuth: 0, elevation: 0 },
  '−x': { azimuth: 180, elevation: 0 },
  '+y': { azimuth: 90, elevation: 0 },
  '−y': { azimuth: 270, elevation: 0 },
  '+z': { azimuth: 0, elevation: 90 },
  '−z': { azimuth: 0, elevation: -90 },
};
const LEVEL_WAYS = ['+x', '−x', '+y', '−y'];
export const ANECHOIC: Boundary = { impedance: { re: 1, im: 0 } };
/** In metres. */
export const BLADDER_DEPTH = 20;
export const BLADDER: Boundary = { fluid: mediumText.parse(`gas:${BLADDER_DEPTH}`) };
/** In m/s. */
const DRIVER_SPEED = 0.01;

export const templates: Record<(typeof JOB_IDS)[number], Template> = {
  loudspeaker: {
    name: 'Loudspeaker',
    questions: [
      { name: 'driver', label: 'Driver', asks: 'region', usual: 'driver' },
      { name: 'way', label: 'It faces', asks: Object.keys(WAYS), none: 'Along its normals' },
    ],
    hint: 'If the driver is no region yet, paint one in the Physics step.',
    fill({ driver = 'driver', way = '' }) {
      const axis = WAYS[way];
      const parts = axis ? unitVector(axis).map(Math.round) : [1];
      const velocity = parts.map((part) => DRIVER_SPEED * part).join(', ');
      return {
        excitation: {
          kind: 'vibration',
          velocities: [{ region: driver, velocity, isPiston: !!axis }],
        },
        texts: () => ({ axis: axis ? `${axis.azimuth}, ${axis.elevation}` : '' }),
      };
    },
  },
  sonar: {
    name: 'Sonar target',
    questions: [
      {
        name: 'coated',
        label: 'Coated region',
        asks: 'region',
        usual: 'sail',
        none: 'None',
        boundary: ANECHOIC,
      },
      { name: 'way', label: 'The bow faces', asks: LEVEL_WAYS, usual: '+x' },
    ],
    hint: 'Up is +z. The Physics step has the height of the sea surface.',
    fill({ way = '' }) {
      const bow = WAYS[way]?.azimuth ?? 0;
      return {
        excitation: { source: { azimuth: (bow + 90) % 360, elevation: -10 } },
        texts: (kind) => (kind === 'echo' ? { azimuths: `${bow}:${bow + 180}:2` } : {}),
      };
    },
  },
  fish: {
    name: 'Fish',
    questions: [
      {
        name: 'bladder',
        label: 'Swimbladder',
        asks: 'region',
        usual: 'swimbladder',
        none: 'None',
        boundary: BLADDER,
      },
      { name: 'way', label: 'The head faces', asks: LEVEL_WAYS, usual: '+x' },
    ],
    hint: 'The back is toward +z. The rest of the body is flesh.',
    fill({ way = '' }) {
      const head = WAYS[way]?.azimuth ?? 0;
      return { texts: () => ({ azimuths: `${head}`, axis: head ? `${head}, 0` : '' }) };
    },
  },
  head: {
    name: 'Head',
    questions: [
      { name: 'left', label: 'Left ear', asks: 'point' },
      { name: 'right', label: 'Right ear', asks: 'point', none: 'None' },
      { name: 'way', label: 'The nose faces', asks: ['+x', '+y', '−y'], usual: '+x' },
    ],
    hint: 'Click an ear in the view, or type its place. The top of the head is toward +z.',
    fill: ({ left, right }) => ({ microphones: [left, right].filter(Boolean).join('; ') }),
    objection: ({ way, right }) =>
      way !== '+x' && !right && 'Give both ears, since the head does not face +x.',
  },
  muffler: {
    name: 'Muffler',
    questions: [
      { name: 'inlet', label: 'Inlet', asks: 'region', usual: 'inlet', boundary: ANECHOIC },
      { name: 'outlet', label: 'Outlet', asks: 'region', usual: 'outlet', boundary: ANECHOIC },
    ],
    hint: 'Both ports are anechoic. If one is no region yet, paint it in the Physics step.',
    fill: ({ inlet = 'inlet', outlet = 'outlet' }) => ({
      excitation: { kind: 'vibration', velocities: [{ region: inlet, velocity: '0.001' }] },
      texts: () => ({ ports: `${inlet}, ${outlet}` }),
    }),
    objection: ({ inlet, outlet }) => inlet === outlet && 'The ports must be two regions.',
  },
};

/** What can be taken for granted about a new body with these regions. */
export function firstAnswers({ id, answers = {} }: Job, regions: string[]): Record<string, string> {
  return Object.fromEntries(
    (id ? templates[id].questions : []).flatMap(({ name, asks, usual, none }) => {
      const known =
        asks === 'region'
          ? [answers[name], usual].find((region) => region && regions.includes(region))
          : (usual ?? (asks === 'point' && none ? '' : undefined));
      return known === undefined ? [] : [[name, known]];
    }),
  );
}

export function isAnswered(
  { name, asks, none }: JobQuestion,
  answers: Answers,
  regions: string[],
): boolean {
  const answer = answers[name];
  if (!answer) return answer === '' && !!none;
  if (asks === 'point') return pointText.safeParse(answer).success;
  return (asks === 'region' ? regions : asks).includes(answer);
}

/** Why the job cannot start yet. */
export function jobObstacle({ id, answers, isFolded }: Job, regions: string[]): string | undefined {
  if (!id || !answers || isFolded) return undefined;
  const { name, questions, objection } = templates[id];
  const open = questions.filter((question) => !isAnswered(question, answers, regions));
  if (open.length === 0) return objection?.(answers) || undefined;
  return `The ${name} job still needs ${open.map(({ label }) => `“${label}”`).join(' and ')}.`;
}

/** The study with these further answers. A region keeps a condition that it has had from the start. */
export function answered(
  { settings, forms }: { settings: Settings; forms: Forms },
  given: Record<string, string>,
): { settings: Settings; forms: Forms } {
  const { job: { id, answers: earlier, ...job } = {}, excitation, response } = forms;
  if (!id) return { settings, forms };
  const answers = { ...earlier, ...given };
  const { questions, fill } = templates[id];
  const walls = questions.filter(({ boundary }) => boundary);
  const dropped = walls.flatMap(({ name }) =>
    earlier && name in given ? [earlier[name], given[name]] : [],
  );
  const kept = settings.regionBoundaries?.filter(({ region }) => !dropped.includes(region)) ?? [];
  const added = walls.flatMap(({ name, boundary }) => {
    const region = answers[name];
    const isDue = region && boundary && (!earlier || dropped.includes(region));
    return isDue && !kept.some((own) => own.region === region) ? { region, boundary } : [];
  });
  const filled = fill(answers);
  return {
    settings: walls.length > 0 ? { ...settings, regionBoundaries: [...kept, ...added] } : settings,
    forms: {
      ...forms,
      job: { ...job, id, answers },
      excitation: excitation && { ...excitation, ...filled.excitation },
      response: response && {
        ...response,
        microphones: filled.microphones ?? response.microphones,
        outputs: response.outputs.map(({ kind, texts }) => ({
          kind,
          texts: { ...texts, ...filled.texts?.(kind) },
        })),
      },
    },
  };
}
