import { basename } from 'node:path';
import { isPainted } from '../../../geometry/assign-region.js';
import type { LocalRefinement, Settings } from '../../../solver/settings.js';
import type { Convention } from '../../contract/convention.js';
import { toleranceFor } from '../../contract/factorization.js';
import { namedRegionWords } from '../../contract/named-regions.js';
import { media } from '../../contract/media.js';
import { directionList, inOtherConvention } from '../../contract/question.js';
import { speedVectorWords } from '../../contract/question-values.js';
import type { FarFieldData, Sounding } from '../../contract/results.js';
import { anglesText } from '../../contract/values.js';
import type { BodySource } from '../../engine/engine.js';
import { shellWord } from '../cli/shell-word.js';
import { boundaryCommand } from './boundary-command.js';
import type { Workbench } from './workbench.js';
import { planeWords } from '../../contract/material-values.js';

const MOST_TYPED_SOURCES = 20;

/** After a comment for each file that must be exported first. */
export function factorCommand(bench: Workbench, project: string): string {
  const body = bench.requireBody();
  const { source, settings } = bench.work;
  const { words, notes } = boundaryCommand(settings, bench.tableFiles);
  let mesh = source ?? { source: body.shape ?? body.name };
  if (isPainted(body)) {
    mesh = { source: `${bench.state.project.name}-repaired.msh` };
    notes.push(
      'The painted regions are in no mesh file. First export the repaired surface as MSH, in the Body step.',
    );
  } else if (source?.isUpload) {
    mesh = {
      ...source,
      source: basename(source.source),
      others: source.others?.map((path) => basename(path)),
    };
  }
  const comments = notes.map((note) => `# ${note}`);
  return [...comments, factorLine(mesh, settings, words, project)].join('\n');
}

function factorLine(
  {
    source,
    others = [],
    unit,
    fillHoles,
    unite,
    smooth,
    simplify,
    mirror,
    thicken,
    outline,
    omit = [],
    regions = [],
  }: BodySource,
  settings: Settings,
  boundaryWords: string[],
  project: string,
): string {
  const { frequency, medium, accuracy, tolerance, order, pointsPerWavelength, refinement } =
    settings;
  const named = Object.entries(media).find(
    ([, { soundSpeed, density }]) => soundSpeed === medium.soundSpeed && density === medium.density,
  );
  return commandLine(
    [
      'factor',
      source,
      ...others,
      ...(fillHoles ? ['--fill-holes'] : []),
      ...(unite ? ['--unite'] : []),
      ...omit.flatMap((name) => ['--omit', name]),
      ...regions.flatMap((region) => ['--region', namedRegionWords(region)]),
      ...(settings.localRefinements ?? []).flatMap(refinementWords),
      ...boundaryWords,
      ...(settings.planes ?? []).flatMap((plane) => ['--plane', planeWords(plane)]),
      ...(settings.interior ? ['--interior'] : []),
      ...(settings.everyParity ? ['--every-parity'] : []),
    ],
    {
      unit,
      smooth,
      simplify: simplify && `${simplify}m`,
      mirror: mirror?.length ? mirror.join() : undefined,
      thicken: typeof thicken === 'number' ? `${thicken}m` : thicken,
      outline,
      baffle: settings.baffle && `${settings.baffle.axis}=${settings.baffle.offset}`,
      frequency,
      ...(named
        ? { medium: named[0] }
        : { 'sound-speed': medium.soundSpeed, density: medium.density }),
      accuracy,
      tolerance:
        tolerance === toleranceFor(accuracy) && !settings.keepsTolerance ? undefined : tolerance,
      order,
      'points-per-wavelength': pointsPerWavelength,
      refine: refinement,
      output: project,
    },
  );
}

export function solveCommand(
  project: string,
  data: FarFieldData,
  output: string,
  convention: Convention = 'physics',
  errors = false,
): string {
  const { words, notes } = excitationWords(inOtherConvention(data, convention));
  const line = commandLine(['solve', project, ...words, ...(errors ? ['--errors'] : [])], {
    azimuth: anglesText(data.receivers.azimuths),
    elevation: anglesText(data.receivers.elevations),
    convention,
    output,
  });
  return [...notes, line].join('\n');
}

function excitationWords({ excitation, convention, withDirect }: Sounding): {
  words: string[];
  notes: string[];
} {
  if (excitation.kind === 'monostatic') return { words: ['--monostatic'], notes: [] };
  if (excitation.kind === 'planeWaves')
    return {
      words: directionList(excitation.directions).flatMap(({ azimuth, elevation }) => [
        '--source',
        `${azimuth},${elevation}`,
      ]),
      notes: [],
    };
  if (excitation.kind === 'vibration') {
    const { velocities, pistons = [], field } = excitation;
    const of = (region?: string): string => (region === undefined ? '' : `${region}=`);
    const reading = {
      velocities: field?.file,
      'velocity-mesh': field?.mesh,
      'velocity-unit': field?.unit,
      'velocity-convention': field?.convention,
      'velocity-region': field?.region,
    };
    const words = [
      ...velocities.flatMap(({ region, velocity: { re, im } }) => [
        '--vibrate',
        `${of(region)}${re},${im}`,
      ]),
      ...pistons.flatMap(({ region, velocity }) => [
        '--piston',
        of(region) + speedVectorWords(velocity),
      ]),
      ...Object.entries(reading).flatMap(([name, value]) =>
        value === undefined ? [] : [`--${name}`, value],
      ),
    ];
    return { words, notes: [] };
  }
  const { sources } = excitation;
  const direct = withDirect ? ['--with-direct'] : [];
  if (
    sources.length <= MOST_TYPED_SOURCES &&
    sources.every(({ strength }) => strength.re === 1 && strength.im === 0)
  )
    return {
      words: [...sources.flatMap(({ position }) => ['--point-source', position.join()]), ...direct],
      notes: [],
    };
  const note = `# First list the sources in sources.csv as x, y, z, re, im, in the ${convention} convention.`;
  return { words: ['--array', 'sources.csv', ...direct], notes: [note] };
}

function refinementWords(request: LocalRefinement): string[] {
  return 'region' in request
    ? ['--refine-region', `${request.region}=${request.times}`]
    : ['--refine-near', [...request.centre, request.radius, request.times].join()];
}

function commandLine(
  words: string[],
  options: Record<string, string | number | undefined>,
): string {
  const given = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
  return ['echolu', ...words, ...given].map(shellWord).join(' ');
}
