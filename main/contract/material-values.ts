// Schemas that turn typed text into media, boundary conditions and planes.
import { boundaryKinds, type NamedKind } from '../../solver/boundaries/boundary.js';
import { TABLE_KINDS, type Field, type TableKind } from '../../solver/boundaries/kind.js';
import {
  fillSchema,
  type Boundary,
  type Fill,
  type Medium,
  type Plane,
} from '../../solver/settings.js';
import { baffleSchema, boundarySchema, mediumSchema, planeSchema } from './factorization.js';
import { materials } from './materials.js';
import { complexAmbiguity, withAmbiguity } from './ambiguities.js';
import {
  Malformed,
  parseComplex,
  parseCoordinate,
  parseDensity,
  parseNumber,
  parseQuantity,
  PRESSURE_UNITS,
  parseShare,
  parseSpeed,
} from './quantities.js';
import { accepted, inMetres, lengthText, pointText, REAL_FIGURES, textSchema } from './values.js';
import { asShell, solids } from './solids.js';

export { TABLE_KINDS };

/** Its complex numbers are still in the user's convention, and its table is not yet read. */
export interface TypedBoundary {
  region?: string;
  boundary: Boundary | { file: string; kind: TableKind };
}

const MATERIAL_NAMES = Object.keys(materials).join(', ');
/** A kind that is always a table is typed as the quantity that its file holds. */
const TYPED_KINDS = boundaryKinds.filter(({ start }) => start);
const KIND_BY_WORD = new Map(
  TYPED_KINDS.flatMap((kind) =>
    [kind.name, ...(kind.synonyms ?? [])].map((word) => [word, kind] as const),
  ),
);
const BOUNDARY_PATTERN = new RegExp(
  `^(?:(.*?)=)??(${[...KIND_BY_WORD.keys(), ...Object.keys(materials)].join('|').replaceAll('-', '[-_ ]')})(?::(.+))?$`,
  'is',
);

function formOf({ name, fields }: NamedKind): string {
  const symbols = fields.map(({ symbol, isOptional }, at) => {
    const text = `${at === 0 ? ':' : ','}${symbol}`;
    return isOptional ? `[${text}]` : text;
  });
  return name + symbols.join('');
}

/** Every way to type a boundary but the name of a material. */
export const BOUNDARY_FORMS = [
  ...TYPED_KINDS.map(formOf),
  ...TABLE_KINDS.map((kind) => `${kind}:FILE.csv`),
].join(', ');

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
  if (!/^\s*(fluid|porous)\b/i.test(text)) return parseMaterial(text);
  if (/\d[ij]\b|@/i.test(text)) throw new Malformed(REAL_FIGURES);
  const [, value] = /^\s*fluid:(.*,.*)$/is.exec(text) ?? [];
  if (!value)
    throw new Malformed(
      'Write the medium as fluid:DENSITY,SPEED[,LOSS]. Fibres can only fill a space.',
    );
  return (accepted(boundarySchema, boundaryOf('fluid', value)) as { fluid: Medium }).fluid;
}

function parseField({ quantity }: Field, text: string): number {
  if (quantity === 'speed') return parseSpeed(text);
  if (quantity === 'density') return parseDensity(text);
  if (quantity === 'modulus') return parseQuantity(text, PRESSURE_UNITS);
  if (quantity === 'share') return parseShare(text);
  return quantity === 'length' ? inMetres(accepted(lengthText, text), 'm') : parseNumber(text);
}

/** A name stands for the first three figures. */
function withNamedSolid(
  { name: kind, fields }: NamedKind,
  [first = '', ...rest]: string[],
): string[] {
  if (!/^\s*[a-z]/i.test(first)) return [first, ...rest];
  const name = first.trim().toLowerCase().replace(/[_ ]/g, '-').replace('aluminum', 'aluminium');
  if (!Object.hasOwn(solids, name))
    throw new Malformed(
      `The material of a ${kind} must be one of ${Object.keys(solids).join(', ')}, or else its figures.`,
    );
  if (kind === 'shell' && rest.length === 0)
    throw new Malformed(`Give the thickness too, as in shell:${name},10mm.`);
  const figures: Record<string, number> = kind === 'shell' ? asShell(solids[name]) : solids[name];
  return [...fields.slice(0, 3).map(({ key = '' }) => figures[key].toPrecision(8)), ...rest];
}

function boundaryOf(word: string, text: string | undefined): TypedBoundary['boundary'] {
  if (Object.hasOwn(materials, word))
    return { fluid: parseMaterial(text === undefined ? word : `${word}:${text}`) };
  const kind = KIND_BY_WORD.get(word);
  const file = TABLE_KINDS.find((each) => each === word);
  if (file && text && /\.[a-z]{2,}$|[/\\]/i.test(text)) return { file: text, kind: file };
  if (kind?.isComplex && text) return { [kind.name]: parseComplex(text) } as Boundary;
  const { name = '', fields = [] } = kind ?? {};
  // A lone number may have a comma of its own.
  const isLone = fields.length === 1 && !fields[0].key;
  const typed = text === undefined ? [] : isLone ? [text] : text.split(',');
  const parts = kind?.isElastic ? withNamedSolid(kind, typed) : typed;
  if (
    !kind ||
    parts.length > fields.length ||
    fields.slice(parts.length).some((each) => !each.isOptional)
  )
    throw new Malformed(
      `Write ${BOUNDARY_FORMS} or a material (${MATERIAL_NAMES}), perhaps after REGION=.`,
    );
  if (fields.length === 0) return name as Boundary;
  const entries = parts.map((part, at) => [fields[at].key, parseField(fields[at], part)] as const);
  return { [name]: isLone ? entries[0][1] : (Object.fromEntries(entries) as object) } as Boundary;
}

function parseBoundary(text: string): TypedBoundary {
  const [, region, word = '', value] = BOUNDARY_PATTERN.exec(text) ?? [];
  const boundary = boundaryOf(word.toLowerCase().replace(/[_ ]/, '-'), value);
  if (typeof boundary === 'object' && 'file' in boundary) return { region, boundary };
  return { region, boundary: accepted(boundarySchema, boundary) };
}

function parseFill(text: string): Fill {
  const [, place, fluid] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!fluid) throw new Malformed('Write a fill as X,Y,Z=FLUID, such as 0,0,0.1=porous:5000.');
  const at = accepted(pointText, place);
  return accepted(fillSchema, { at, fluid: parseBoundary(fluid.trim()).boundary });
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
    condition: KIND_BY_WORD.get(condition)?.name,
  });
  if (!data || rest.length > 0) throw new Malformed(form);
  return data;
}

export function planeWords({ axis, offset, side, condition }: Plane): string {
  return `${axis}=${offset},${side},${condition}`;
}

/** `water`, `seawater:10,35,50` or `fluid:1000,1500,0.1`. */
export const mediumText = textSchema(parseMedium).pipe(mediumSchema);
/** `[REGION=]CONDITION`. */
export const typedBoundaryText = withAmbiguity(textSchema(parseBoundary), (text) =>
  KIND_BY_WORD.get(BOUNDARY_PATTERN.exec(text)?.[2].toLowerCase() ?? '')?.isComplex
    ? complexAmbiguity(text)
    : undefined,
);
/** `X,Y,Z=FLUID`. */
export const fillText = textSchema(parseFill);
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
