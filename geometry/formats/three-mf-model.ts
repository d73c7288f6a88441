import { refuser } from '../../common/input-error.js';
import { pointAt, type Vector } from '../vector.js';
import type { Unit } from '../units.js';
import { printable, visitXml, type Attributes } from './xml.js';

export interface Placement {
  /** The path of the object's part, then its number. */
  key: string;
  /** The images of the three axes and of the origin. */
  transform: Vector[];
}

export interface ModelObject {
  name: string;
  /** False for the supports of a print. */
  isBody: boolean;
  vertices: number[];
  triangles: number[];
  components: Placement[];
}

const MODEL_UNITS = new Map<string, Unit>([
  ['micron', 'um'],
  ['millimeter', 'mm'],
  ['centimeter', 'cm'],
  ['meter', 'm'],
  ['inch', 'in'],
  ['foot', 'ft'],
]);

/** Extensions whose shapes are not triangles. */
const UNSUPPORTED_TAGS = new Set(['beamlattice', 'booleanshape', 'displacementmesh', 'levelset']);

const IDENTITY = '1 0 0 0 1 0 0 0 1 0 0 0';

export function partKey(path: string): string {
  return path
    .replaceAll('\\', '/')
    .replaceAll('%20', ' ')
    .replace(/^\.?\//, '')
    .toLowerCase();
}

/** Reads one model part of a 3MF archive, and adds its objects to `objects`. */
export async function parseModel(
  fileName: string,
  path: string,
  text: Buffer,
  objects: Map<string, ModelObject>,
): Promise<{ unit: Unit; build: Placement[] }> {
  const fail = refuser(fileName);
  const number = (word = ''): number => {
    const value = word.trim() === '' ? NaN : Number(word.replace(',', '.'));
    return Number.isFinite(value)
      ? value
      : fail(`expected a finite number, found "${printable(word)}"`);
  };
  const placement = ({
    objectid,
    path: part = path,
    transform = IDENTITY,
  }: Attributes): Placement => {
    const values = transform.trim().split(/\s+/).map(number);
    if (values.length !== 12) fail(`a transform has ${values.length} numbers instead of 12`);
    return {
      key: `${partKey(part)}#${number(objectid)}`,
      transform: [0, 1, 2, 3].map((row) => pointAt(values, row)),
    };
  };
  let unit: Unit = 'mm';
  let object: ModelObject | undefined;
  const build: Placement[] = [];
  await visitXml(fileName, text, {
    open(tag, attributes) {
      if (tag === 'vertex')
        object?.vertices.push(number(attributes.x), number(attributes.y), number(attributes.z));
      else if (tag === 'triangle' && object) {
        for (const vertex of [attributes.v1, attributes.v2, attributes.v3].map(number)) {
          if (!(Number.isInteger(vertex) && vertex >= 0 && 3 * vertex < object.vertices.length))
            fail(`a triangle uses vertex ${vertex}, which does not exist`);
          object.triangles.push(vertex);
        }
      } else if (tag === 'object') {
        const { id, name = '', type = '' } = attributes;
        const isBody = !/support/i.test(type);
        object = {
          name: name.trim().normalize(),
          isBody,
          vertices: [],
          triangles: [],
          components: [],
        };
        objects.set(`${path}#${number(id)}`, object);
      } else if (tag === 'component') object?.components.push(placement(attributes));
      else if (tag === 'item') build.push(placement(attributes));
      else if (tag === 'model' && attributes.unit !== undefined) {
        unit =
          MODEL_UNITS.get(attributes.unit.toLowerCase()) ??
          fail(`the unit "${printable(attributes.unit)}" is unknown`);
      } else if (UNSUPPORTED_TAGS.has(tag))
        fail(`a 3MF ${tag} is not supported; save it as a mesh`);
    },
    close(tag) {
      if (tag === 'object') object = undefined;
    },
  });
  return { unit, build };
}
