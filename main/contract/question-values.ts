// Schemas that turn typed text into the parts of a question, and into boundary conditions.
import type { Complex, ComplexVector } from '../../common/complex.js';
import { pointAt } from '../../geometry/vector.js';
import { directionCount, type Direction } from './directions.js';
import { formatCount } from './format.js';
import {
  directionList,
  maximumSources,
  planeSliceSchema,
  signalSchema,
  sliceSchema,
  type Signal,
  type PlaneSlice,
  type Slice,
} from './question.js';
import { complexAmbiguity, withAmbiguity, rangeAmbiguity } from './ambiguities.js';
import {
  Malformed,
  parseAlike,
  parseAngle,
  parseComplex,
  parseComplexSpeed,
  parseCoordinate,
  parseNumber,
  parseQuantity,
  parseSpeedVector,
  PRESSURE_UNITS,
  readComplex,
} from './quantities.js';
import { accepted, frequencyText, parseAngles, pointText, textSchema } from './values.js';

function parseSources(text: string): Direction[] {
  const parts = text.split(',');
  if (parts.length !== 2) throw new Malformed('Write a direction as AZIMUTH,ELEVATION in degrees.');
  const [azimuths, elevations] = text.includes(':')
    ? parts.map(parseAngles)
    : parseAngles(text).map((angle) => [angle]);
  const grid = { azimuths, elevations };
  if (directionCount(grid) > maximumSources)
    throw new Malformed(`There may be at most ${formatCount(maximumSources)} sources.`);
  return directionList(grid);
}

/** `[REGION=]VELOCITY`. The name may hold "=", and a number cannot. */
function ofRegion<Velocity>(
  parse: (text: string) => Velocity,
): (text: string) => { region?: string; velocity: Velocity } {
  return (text) => {
    const split = text.lastIndexOf('=');
    const velocity = parse(text.slice(split + 1));
    return split < 0 ? { velocity } : { region: text.slice(0, split), velocity };
  };
}

function parseTilt(text: string): { mean: number; deviation: number } {
  const parts = text.split(',');
  if (parts.length !== 2) throw new Malformed('Write the tilt as MEAN,DEVIATION in degrees.');
  const [mean, deviation] = parseAlike(parts, parseAngle);
  return { mean, deviation };
}

const SECONDS: Record<string, number> = { '': 1, s: 1, ms: 1e-3, us: 1e-6, µs: 1e-6, μs: 1e-6 };

function parseSignal(text: string): Signal {
  const [band, ...times] = text.split(',');
  const [start, stop, ...more] = band
    .split(':')
    .map((part) => frequencyText.safeParse(part).data ?? NaN);
  if (times.length < 1 || times.length > 2 || more.length > 0 || Number.isNaN(start + (stop ?? 0)))
    throw new Malformed(
      'Write a pulse as 38kHz,1ms or a chirp as 30kHz:50kHz,1ms, and then perhaps a window.',
    );
  const [duration, window] = times.map((time) => {
    const [, number, unit] = /^(.*?)\s*([muµμ]?s|)\s*$/is.exec(time) ?? [];
    return parseNumber(number) * SECONDS[unit.toLowerCase()];
  });
  return { start, stop, duration, window };
}

function parseSlice(text: string): Slice | PlaneSlice {
  const [, plane, rest = text] = /^\s*([xyz])\s*=(.*)$/is.exec(text) ?? [];
  const groups = rest.split(':').map((group) => group.split(','));
  const shape = groups.map(({ length }) => length).join(' ');
  if (!(plane ? /^[123]$/ : /^3 3 3 [12]$/).test(shape)) {
    throw new Malformed(
      'Write a slice as z=OFFSET[,WIDTH[,COUNT]] or X,Y,Z:UX,UY,UZ:VX,VY,VZ:COUNT[,COUNT].',
    );
  }
  const [parts, lengths] = [groups.flat(), plane ? 2 : 9];
  const numbers = [
    ...parseAlike(parts.slice(0, lengths), parseCoordinate),
    ...parts.slice(lengths).map(parseNumber),
  ];
  const [offset, width, count] = numbers;
  return plane
    ? accepted(planeSliceSchema, { plane: plane.toLowerCase(), offset, width, count })
    : accepted(sliceSchema, {
        centre: pointAt(numbers, 0),
        edges: [pointAt(numbers, 1), pointAt(numbers, 2)],
        counts: [numbers[9], numbers.at(-1)],
      });
}

function parsePorts(text: string): { inlet: string; outlet: string } {
  const [inlet, outlet, ...rest] = text.split(',');
  if (!inlet || !outlet || rest.length > 0)
    throw new Malformed('Write the two regions as INLET,OUTLET.');
  return { inlet, outlet };
}

/** `AZIMUTH,ELEVATION`, where either may be `START:STOP:STEP`. */
export const sourcesText = withAmbiguity(textSchema(parseSources), (text) =>
  text
    .split(',')
    .map((part) => rangeAmbiguity(part, parseAngle))
    .find(Boolean),
);

/** `RE[,IM]`, `2-0.5i` or `MAGNITUDE@DEGREES`. */
export const complexText = withAmbiguity(textSchema(parseComplex), complexAmbiguity);

/** The same, and then perhaps a unit of speed. */
export const complexSpeedText = withAmbiguity(textSchema(parseComplexSpeed), complexAmbiguity);

/** `[REGION=]RE[,IM]` in m/s. */
export const velocityText = withAmbiguity(
  textSchema(ofRegion(parseComplexSpeed)),
  complexAmbiguity,
);

/** `VX,VY,VZ` in m/s, each perhaps complex. */
export const speedVectorText = textSchema(parseSpeedVector);

/** The text that reads back as this vector. */
export function speedVectorWords(vector: ComplexVector): string {
  return vector
    .map((part) =>
      typeof part === 'number' ? part : `${part.re}${part.im < 0 ? '' : '+'}${part.im}i`,
    )
    .join();
}

/** `[REGION=]VX,VY,VZ`. */
export const pistonText = textSchema(ofRegion(parseSpeedVector));

function parseForceVector(text: string): ComplexVector {
  const parts = text.replace(/\s*N\s*$/, '').split(',');
  if (parts.length !== 3)
    throw new Malformed(
      'Write a force as FX,FY,FZ in newtons. Each may have a phase, as in 1@90,0,0.',
    );
  const [x, y, z] = parts.map((part) => readComplex(part) ?? parseNumber(part));
  return [x, y, z];
}

/** `FX,FY,FZ` in newtons, each perhaps complex. */
export const forceVectorText = textSchema(parseForceVector);

/** `X,Y,Z=FX,FY,FZ`. */
export const forceText = textSchema((text) => {
  const [place, force, ...rest] = text.split('=');
  if (!force || rest.length > 0)
    throw new Malformed('Write a force as X,Y,Z=FX,FY,FZ, in metres and newtons.');
  return { position: accepted(pointText, place), force: parseForceVector(force) };
});

function parsePressure(text: string): Complex {
  return /pa\s*$/i.test(text)
    ? { re: parseQuantity(text, PRESSURE_UNITS), im: 0 }
    : parseComplex(text);
}

/** `[REGION=]PASCALS`, perhaps complex. */
export const pressureText = withAmbiguity(
  textSchema((text) => {
    const { velocity: pressure, ...rest } = ofRegion(parsePressure)(text);
    return { ...rest, pressure };
  }),
  complexAmbiguity,
);

/** `MEAN,DEVIATION` in degrees. */
export const tiltText = textSchema(parseTilt);

/** `START[:STOP],DURATION[,WINDOW]`. */
export const signalText = textSchema(parseSignal).pipe(signalSchema);

/** `z=OFFSET[,WIDTH[,COUNT]]`, or `CENTRE:EDGE:EDGE:COUNT[,COUNT]`. */
export const sliceText = textSchema(parseSlice);

/** `INLET,OUTLET`. */
export const portsText = textSchema(parsePorts);
