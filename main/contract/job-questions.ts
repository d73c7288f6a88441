// What each template must know about the user's own body, and what it makes of the answers.
import type { Boundary, Fill as SpaceFill, Settings } from '../../solver/settings.js';
import type { Direction } from './directions.js';
import type { DriverForm } from './driver-form.js';
import { mediumText } from './material-values.js';
import type { Forms, JOB_IDS, PagePart } from './page.js';
import { withRegion } from './two-way.js';
import { pointText } from './values.js';

type Job = PagePart<'job'>;
type Answers = Partial<Record<string, string>>;
type Texts = PagePart<'response'>['outputs'][number]['texts'];
type Velocity = PagePart<'excitation'>['velocities'][number];

export interface JobQuestion {
  name: string;
  label: string;
  /** A region of the body, a point, a space by a point in it, or one of these ways. */
  asks: 'region' | 'point' | 'space' | string[];
  /** The answer for the template's own body, where it may hold for another. */
  usual?: string;
  /** What the empty answer means, where it is allowed. */
  none?: string;
  /** The condition that the region gets. */
  boundary?: Boundary;
  /** The fluid that the space gets. */
  fluid?: Boundary;
  /** What else follows from the answer. All that it leaves out stays as the user has it. */
  fill?: (answers: Answers) => {
    drive?: Partial<Velocity>;
    drivers?: (before: DriverForm[]) => DriverForm[];
    source?: Direction;
    microphones?: string;
    /** For the outputs of each kind. */
    texts?: (kind: string) => Texts;
  };
}

interface Template {
  name: string;
  questions: JobQuestion[];
  hint: string;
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
export const PERFORATE: Boundary = {
  perforate: { diameter: 0.003, thickness: 0.001, porosity: 0.25 },
};
export const WOOL: Boundary = { porous: { resistivity: 5000 } };
/** In m/s. */
const INLET_SPEED = 0.01;

type Fill = NonNullable<JobQuestion['fill']>;

/** A port may be at the back, so it keeps its own way. */
const driverWay: Fill = ({ way = '' }) => {
  const axis = WAYS[way];
  return {
    drivers: (all) => all.map((own) => (own.kind === 'driver' ? { ...own, axis: way } : own)),
    texts: () => ({ axis: axis ? `${axis.azimuth}, ${axis.elevation}` : '' }),
  };
};
function driverQuestion(name: string, label: string, none?: string): JobQuestion {
  const fill: Fill = (answers) => ({
    drivers: (all) => withRegion(all, name, answers[name] ?? ''),
  });
  return { name, label, asks: 'region', usual: name, none, fill };
}
const bowWay: Fill = ({ way = '' }) => {
  const bow = WAYS[way]?.azimuth ?? 0;
  return {
    source: { azimuth: (bow + 90) % 360, elevation: -10 },
    texts: (kind) => (kind === 'echo' ? { azimuths: `${bow}:${bow + 180}:2` } : {}),
  };
};
const fishWay: Fill = ({ way = '' }) => {
  const head = WAYS[way]?.azimuth ?? 0;
  return { texts: () => ({ azimuths: `${head}`, axis: `${head}, 0` }) };
};
const ears: Fill = ({ left, right }) => ({ microphones: [left, right].filter(Boolean).join('; ') });
const ports: Fill = ({ inlet = 'inlet', outlet = 'outlet' }) => ({
  drive: { region: inlet },
  texts: () => ({ ports: `${inlet}, ${outlet}` }),
});

const PORTS: JobQuestion[] = [
  {
    name: 'inlet',
    label: 'Inlet',
    asks: 'region',
    usual: 'inlet',
    boundary: ANECHOIC,
    fill: ports,
  },
  {
    name: 'outlet',
    label: 'Outlet',
    asks: 'region',
    usual: 'outlet',
    boundary: ANECHOIC,
    fill: ports,
  },
];

export const templates: Record<(typeof JOB_IDS)[number], Template> = {
  loudspeaker: {
    name: 'Loudspeaker',
    questions: [
      driverQuestion('woofer', 'Woofer'),
      driverQuestion('tweeter', 'Tweeter', 'None'),
      driverQuestion('port', 'Mouth of the port', 'None'),
      {
        name: 'way',
        label: 'The drivers face',
        asks: Object.keys(WAYS),
        usual: '',
        none: 'As they are drawn',
        fill: driverWay,
      },
    ],
    hint: 'If one is no region yet, name its face in the Body step. Then put your own data sheets, box and crossover in the Response step.',
    objection({ woofer, tweeter, port }) {
      const regions = [woofer, tweeter, port].filter(Boolean);
      return (
        new Set(regions).size < regions.length && 'Each driver and port needs a region of its own.'
      );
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
      { name: 'way', label: 'The bow faces', asks: LEVEL_WAYS, usual: '+x', fill: bowWay },
    ],
    hint: 'Up is +z. The Physics step has the height of the sea surface.',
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
      { name: 'way', label: 'The head faces', asks: LEVEL_WAYS, usual: '+x', fill: fishWay },
    ],
    hint: 'The back is toward +z. The rest of the body is flesh.',
  },
  head: {
    name: 'Head',
    questions: [
      { name: 'left', label: 'Left ear', asks: 'point', fill: ears },
      { name: 'right', label: 'Right ear', asks: 'point', usual: '', none: 'None', fill: ears },
      { name: 'way', label: 'The nose faces', asks: ['+x', '+y', '−y'], usual: '+x' },
    ],
    hint: 'Click an ear in the view, or type its place. The top of the head is toward +z.',
    objection: ({ way, right }) =>
      way !== '+x' && !right && 'Give both ears, since the head does not face +x.',
  },
  muffler: {
    name: 'Muffler',
    questions: PORTS,
    hint: 'Both ports are anechoic. If one is no region yet, paint it in the Physics step.',
    objection: ({ inlet, outlet }) => inlet === outlet && 'The ports must be two regions.',
  },
  silencer: {
    name: 'Silencer',
    questions: [
      ...PORTS,
      {
        name: 'perforate',
        label: 'Perforate',
        asks: 'region',
        usual: 'perforate',
        boundary: PERFORATE,
      },
      { name: 'wool', label: 'Space with wool', asks: 'space', none: 'None', fluid: WOOL },
    ],
    hint: 'Both ports are anechoic. The Physics step has the holes and the wool, and the Spaces view shows which space is which.',
    objection: ({ inlet, outlet, perforate }) =>
      new Set([inlet, outlet, perforate]).size < 3 &&
      'The ports and the perforate must be three regions.',
  },
};

interface Asked {
  settings: Settings;
  forms: Forms;
}

/** The job starts to ask about a new body, and takes for granted what it can. */
export function askedAgain({ settings, forms }: Asked, regions: string[]): Asked {
  const { id, answers: earlier = {} } = forms.job ?? {};
  if (!id) return { settings, forms };
  const [answers, changed]: Record<string, string>[] = [{}, {}];
  for (const { name, asks, usual } of templates[id].questions) {
    const before = (earlier as Answers)[name] ?? usual;
    const known =
      asks === 'region'
        ? [before, usual].find((region) => region && regions.includes(region))
        : usual;
    if (known !== undefined) (known === before ? answers : changed)[name] = known;
  }
  return answered({ settings, forms: { ...forms, job: { id, answers } } }, changed);
}

export function isAnswered(
  { name, asks, none }: JobQuestion,
  answers: Answers,
  regions: string[],
): boolean {
  const answer = answers[name];
  if (!answer) return answer === '' && !!none;
  if (asks === 'point' || asks === 'space') return pointText.safeParse(answer).success;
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

/** The fill at a point, as that is written in an answer. */
export function isFillAt({ at }: SpaceFill, text?: string): boolean {
  return pointText.safeParse(text).data?.join() === at.join();
}

/** It keeps the fluid that the user has given it since. */
function movedFill(
  fills: SpaceFill[] = [],
  places: [from: string | undefined, to: string],
  usual: Boundary,
): SpaceFill[] | undefined {
  const [from, to] = places.map((place) => fills.find((fill) => isFillAt(fill, place)));
  const at = pointText.safeParse(places[1]).data;
  const all = fills
    .filter((fill) => fill !== from && fill !== to)
    .concat(at ? { at, fluid: (to ?? from)?.fluid ?? usual } : []);
  return all.length > 0 ? all : undefined;
}

/** The study with these further answers. */
export function answered({ settings, forms }: Asked, given: Record<string, string>): Asked {
  const { id, answers: earlier = {} } = forms.job ?? {};
  if (!id) return { settings, forms };
  const answers = { ...earlier, ...given };
  const { questions } = templates[id];
  let { regionBoundaries, fills } = settings;
  let { excitation, response } = forms;
  for (const { name, boundary, fluid, fill } of questions.filter((each) => each.name in given)) {
    if (boundary) {
      // The other port may still have the region that this one leaves.
      const walls = questions.flatMap((each) => (each.boundary ? answers[each.name] : []));
      const left = walls.includes(earlier[name]) ? [] : [earlier[name]];
      regionBoundaries = (regionBoundaries ?? [])
        .filter(({ region }) => ![...left, given[name]].includes(region))
        .concat(given[name] ? { region: given[name], boundary } : []);
    }
    if (fluid) fills = movedFill(fills, [earlier[name], given[name]], fluid);
    const { drive, drivers, source, microphones, texts } = fill?.(answers) ?? {};
    if (excitation && source) excitation = { ...excitation, source };
    if (excitation && drivers)
      excitation = { ...excitation, kind: 'drivers', drivers: drivers(excitation.drivers ?? []) };
    if (excitation && drive) {
      const [first = { velocity: `${INLET_SPEED}` }, ...rest] = excitation.velocities;
      excitation = {
        ...excitation,
        kind: 'vibration',
        velocities: [{ ...first, ...drive }, ...rest],
      };
    }
    response &&= {
      ...response,
      microphones: microphones ?? response.microphones,
      outputs: response.outputs.map((output) => ({
        ...output,
        texts: { ...output.texts, ...texts?.(output.kind) },
      })),
    };
  }
  return {
    settings: { ...settings, regionBoundaries, fills },
    forms: { ...forms, job: { ...forms.job, answers }, excitation, response },
  };
}
