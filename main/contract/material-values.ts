// Schemas that turn typed text into media, boundary conditions and planes.
import type { Boundary, Medium, Plane } from '../../solver/settings.js';
import { baffleSchema, boundarySchema, mediumSchema, planeSchema } from './factorization.js';
import { materials } from './materials.js';
import { complexAmbiguity, complexWords, withAmbiguity } from './ambiguities.js';
import {
  Malformed,
  parseComplex,
  parseCoordinate,
  parseDensity,
  parseNumber,
  parseSpeed,
} from './quantities.js';
import { inMetres, lengthText, NO_OUTER_LOSS, textSchema } from './values.js';

export const TABLE_KINDS = ['impedance', 'admittance', 'absorption'] as const;

/** Its complex numbers are still in the user's convention, and its table is not yet read. */
export interface TypedBoundary {
  region?: string;
  boundary: Boundary | { file: string; kind: (typeof TABLE_KINDS)[number] };
}

const MATERIAL_NAMES = Object.keys(materials).join(', ');
const SYNONYMS = new Map([
  ...['hard', 'sound-hard', 'neumann'].map((name) => [name, 'rigid'] as const),
  ...['pressure-release', 'sound-soft', 'dirichlet'].map((name) => [name, 'soft'] as const),
]);
const BOUNDARY_PATTERN = new RegExp(
  `^(?:(.*?)=)??(soft|rigid|fluid|porous|lining|${[...TABLE_KINDS, ...SYNONYMS.keys(), ...Object.keys(materials)].join('|').replaceAll('-', '[-_ ]')})(?::(.+))?$`,
  'is',
);

function parseMaterial(text: string): Medium {
  const [name, ...rest] = text.trim().toLowerCase().split(':');
  if (!Object.hasOwn(materials, name) || rest.length > 1)
    throw new Malformed(`The material must be one of ${MATERIAL_NAMES}.`);
  const { parameters, of } = materials[name];
  const given = rest.flatMap((list) =>
    list
      .split(',')
      .map((part, at) =>
        parameters.at(at)?.name.startsWith('depth')
          ? parseCoordinate(part)
          : parseNumber(part.replace(/°?c\s*$/, '')),
      ),
  );
  if (given.length > parameters.length)
    throw new Malformed(
      `${name} takes ${parameters.map((each) => `the ${each.name}`).join(', ') || 'no values'}.`,
    );
  const { soundSpeed, density } = of(
    parameters.map(({ name: quantity, least, most, usual = NaN }, at) => {
      const value = given.at(at) ?? usual;
      if (!(value >= least && value <= most))
        throw new Malformed(`For ${name}, give the ${quantity}, from ${least} to ${most}.`);
      return value;
    }),
  );
  return { soundSpeed: Number(soundSpeed.toPrecision(7)), density: Number(density.toPrecision(7)) };
}

function parseMedium(text: string): Medium {
  const [, name = '', value] = /^\s*(fluid|porous)(?::(.*))?$/is.exec(text) ?? [];
  if (!name) return parseMaterial(text);
  const [density, speed, loss = '0', ...rest] = (value as string | undefined)?.split(',') ?? [];
  if (/porous/i.test(name) || /\d[ij]\b|@/i.test(text) || parseNumber(loss) !== 0)
    throw new Malformed(NO_OUTER_LOSS);
  if (!speed || rest.length > 0) throw new Malformed('Write the fluid as fluid:DENSITY,SPEED.');
  return { soundSpeed: parseSpeed(speed), density: parseDensity(density) };
}

function conditionOf(name: string, value: string | undefined): TypedBoundary['boundary'] {
  if ((name === 'soft' || name === 'rigid') && value === undefined) return name;
  if (Object.hasOwn(materials, name))
    return { fluid: parseMaterial(value === undefined ? name : `${name}:${value}`) };
  const kind = TABLE_KINDS.find((each) => each === name);
  const parts = value?.split(',') ?? [];
  if (kind && value) {
    if (/\.[a-z]{2,}$|[/\\]/i.test(value)) return { file: value, kind };
    return kind === 'absorption'
      ? { absorption: parseNumber(value) }
      : kind === 'admittance'
        ? { admittance: parseComplex(value) }
        : { impedance: parseComplex(value) };
  }
  if (name === 'fluid' && (parts.length === 2 || parts.length === 3)) {
    const fluid = { soundSpeed: parseSpeed(parts[1]), density: parseDensity(parts[0]) };
    return { fluid: parts.length === 3 ? { ...fluid, loss: parseNumber(parts[2]) } : fluid };
  }
  if (name === 'porous' && parts.length === 1)
    return { porous: { resistivity: parseNumber(parts[0]) } };
  if (name === 'lining' && parts.length === 2) {
    const { data, error } = lengthText.safeParse(parts[1]);
    if (error) throw new Malformed(error.issues[0].message);
    return { lining: { resistivity: parseNumber(parts[0]), thickness: inMetres(data, 'm') } };
  }
  throw new Malformed(
    `Write soft or rigid, impedance:RE,IM or impedance:FILE.csv, admittance:RE,IM, absorption:ALPHA, lining:RESISTIVITY,THICKNESS, fluid:DENSITY,SPEED[,LOSS], porous:RESISTIVITY or a material (${MATERIAL_NAMES}), perhaps after REGION=.`,
  );
}

function parseBoundary(text: string): TypedBoundary {
  const [, region, name = '', value] = BOUNDARY_PATTERN.exec(text) ?? [];
  const spelt = name.toLowerCase().replace(/[_ ]/, '-');
  const boundary = conditionOf(SYNONYMS.get(spelt) ?? spelt, value);
  const { error } =
    typeof boundary === 'object' && 'file' in boundary
      ? { error: undefined }
      : boundarySchema.safeParse(boundary);
  if (error) throw new Malformed(error.issues[0].message);
  return { region, boundary };
}

/** The text that reads back as this boundary, unless it has a table. */
export function boundaryWords(boundary: Boundary): string | undefined {
  if (typeof boundary === 'string') return boundary;
  if ('fluid' in boundary)
    return `fluid:${[boundary.fluid.density, boundary.fluid.soundSpeed, boundary.fluid.loss ?? []].flat().join()}`;
  if ('porous' in boundary) return `porous:${boundary.porous.resistivity}`;
  if ('lining' in boundary)
    return `lining:${boundary.lining.resistivity},${boundary.lining.thickness}`;
  const [[kind, value]] = Object.entries(boundary) as [
    string,
    number | { re: number; im: number } | unknown[],
  ][];
  return Array.isArray(value)
    ? undefined
    : `${kind}:${typeof value === 'number' ? value : complexWords(value)}`;
}

function parsePlace(text: string, form: string): Pick<Plane, 'axis' | 'offset'> {
  const [, axis, offset] = /^\s*([xyz])\s*=(.*)$/is.exec(text) ?? [];
  if (!axis) throw new Malformed(form);
  return { axis: axis.toLowerCase() as Plane['axis'], offset: parseCoordinate(offset) };
}

function parsePlane(text: string): Plane {
  const form =
    'Write a plane as z=0,above,rigid: its place in metres, the side of the fluid, and rigid or soft.';
  const [place, side, condition, ...rest] = text
    .toLowerCase()
    .split(',')
    .map((part) => part.trim());
  const { data } = planeSchema.safeParse({
    ...parsePlace(place, form),
    side,
    condition: SYNONYMS.get(condition) ?? condition,
  });
  if (!data || rest.length > 0) throw new Malformed(form);
  return data;
}

export function planeWords({ axis, offset, side, condition }: Plane): string {
  return `${axis}=${offset},${side},${condition}`;
}

/** `water`, `seawater:10,35,50` or `fluid:1000,1500`. */
export const mediumText = textSchema(parseMedium).pipe(mediumSchema);
/** `[REGION=]CONDITION`. */
export const typedBoundaryText = withAmbiguity(textSchema(parseBoundary), (text) =>
  /(?:impedance|admittance):[^:=]*$/i.test(text) ? complexAmbiguity(text) : undefined,
);
/** `z=0,above,rigid`. */
export const planeText = textSchema(parsePlane);
/** `z=0`. */
export const baffleText = textSchema((text) =>
  parsePlace(text, 'Write a baffle as z=0, in metres.'),
).pipe(baffleSchema);
/** `x`, `x,y` or `x,y,z`. */
export const mirrorText = textSchema((text) => {
  if (!/^\s*[xyz](\s*,?\s*[xyz]){0,2}\s*$/i.test(text))
    throw new Malformed('Write the mirror planes as x, x,y or x,y,z.');
  return (['x', 'y', 'z'] as const).filter((axis) => text.toLowerCase().includes(axis));
});
