import { refuser, type Refuse } from '../../common/input-error.js';
import { box } from './box.js';
import { cylinder, spheroid } from './revolution.js';
import type { Shape } from './shape.js';
import { sphere } from './sphere.js';
import { wigglyTorus } from './wiggly-torus.js';
import { METRES_PER_UNIT, UNITS } from '../units.js';

type Values = Record<string, number>;

interface ShapeKind {
  required: string[];
  optional?: string[];
  create(values: Values): Shape;
}

const KINDS = new Map<string, ShapeKind>([
  ['sphere', { required: ['radius'], create: ({ radius }) => sphere(radius) }],
  [
    'spheroid',
    {
      required: ['major', 'minor'],
      create: ({ major, minor }) => (major === minor ? sphere(major) : spheroid(major, minor)),
    },
  ],
  [
    'cylinder',
    { required: ['radius', 'length'], create: ({ radius, length }) => cylinder(radius, length) },
  ],
  ['box', { required: ['x', 'y', 'z'], create: ({ x, y, z }) => box([x, y, z]) }],
  [
    'wiggly-torus',
    {
      required: [],
      optional: ['cells', 'scale'],
      create: (values) => wigglyTorus(values.scale ?? 1, values.cells),
    },
  ],
]);

const PREFIX = /^\s*shape:/i;
const QUANTITY = /^(\+?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z]*)$/;

export function isShapeText(source: string): boolean {
  return PREFIX.test(source);
}

/** `metres` is the unit of the lengths in `source` that state none. The text returned has them in metres. */
export function parseShape(
  source: string,
  metres = 1,
): { name: string; text: string; shape: Shape } {
  const refuse: Refuse = refuser(source.trim());
  const [name, ...fields] = source
    .replace(PREFIX, '')
    .toLowerCase()
    .split(',')
    .map((field) => field.trim());
  const kind = KINDS.get(name);
  if (!kind) refuse(`unknown shape "${name}"; use one of ${[...KINDS.keys()].join(', ')}`);
  const keys = [...kind.required, ...(kind.optional ?? [])];

  const values: Values = {};
  for (const field of fields) {
    const [key, ...rest] = field.split('=').map((part) => part.trim());
    const value = rest.join('=');
    if (!keys.includes(key)) refuse(`a ${name} takes ${keys.join(', ')}, not "${key}"`);
    if (key in values) refuse(`${key} is given twice`);
    const [, digits, suffix] = QUANTITY.exec(value.replace(/[µμ]/, 'u')) ?? [];
    const unit = key === 'cells' ? undefined : UNITS.find((known) => known === suffix);
    const factor = key === 'cells' ? 1 : unit ? METRES_PER_UNIT[unit] : metres;
    values[key] = suffix && !unit ? NaN : Number(digits);
    if (factor !== 1) values[key] = Number((values[key] * factor).toPrecision(15));
    if (!(values[key] > 0 && values[key] < Infinity))
      refuse(`${key} must be a positive number, not "${value}"`);
  }
  const missing = kind.required.filter((key) => !(key in values));
  if (missing.length > 0)
    refuse(`a ${name} needs ${missing.map((key) => `${key}=NUMBER`).join(',')}`);
  if (values.major < values.minor) refuse('major must be at least minor');
  if ('cells' in values && !(Number.isInteger(values.cells) && values.cells >= 3))
    refuse('cells must be a whole number, 3 or more');

  if (metres !== 1 && keys.includes('scale')) values.scale ??= metres;
  const given = keys.filter((key) => key in values).map((key) => `${key}=${values[key]}`);
  return { name, text: [`shape:${name}`, ...given].join(','), shape: kind.create(values) };
}
