// Velocities on the points of a VTK file. The name of an array may end in its unit.
import { readPointData } from '../../../geometry/formats/vtk-xml.js';
import { METRES_PER_UNIT } from '../../../geometry/units.js';
import { pointAt } from '../../../geometry/vector.js';
import { conventionSchema } from '../../contract/convention.js';
import { ANY_FREQUENCY, NORMAL, type NodalMotion } from './nodal-motion.js';

const REAL = 'v(?:el|elocity)?(?:[ _.-]?(?:re|real))?';
const IMAGINARY = 'v(?:el|elocity)?[ _.-]?(?:im|imag|imaginary)';
const LENGTHS = Object.entries({ ...METRES_PER_UNIT, nm: 1e-9 });

type Finder = (pattern: RegExp) => Float64Array | undefined;

export async function readVtu(motion: NodalMotion, text: Buffer): Promise<void> {
  const { pieces, labelOf } = await readPointData(motion.name, text);
  motion.convention = conventionSchema.safeParse(labelOf('convention')).data;
  const [frequency = ANY_FREQUENCY] = motion.numbersIn(
    labelOf('frequency_hz') ?? labelOf('frequency') ?? '',
    1,
  );
  for (const { points, arrayNamed } of pieces) {
    const count = points.length / 3;
    const [re, im] = [REAL, IMAGINARY].map((stem) => partNamed(motion, arrayNamed, stem));
    const width = (re?.values.length ?? 0) / count;
    if (!re || (width !== 1 && width !== 3) || (im && im.values.length !== re.values.length))
      return motion.fail(
        'it needs the point arrays velocity_re and velocity_im, of one component or three. Their names may end in a unit, such as _mm_s',
      );
    if (!im && arrayNamed(new RegExp(`^${IMAGINARY}(?![a-z])|^v(?:el|elocity)?[ _.-]?phase`, 'i')))
      motion.fail('its imaginary part must be an array such as velocity_im or velocity_im_mm_s');
    if (![points, re.values, (im ?? re).values].every((values) => values.every(Number.isFinite)))
      motion.fail('a value is not finite');
    // A unit on one part is that of both.
    const [reFactor, imFactor] = [re, im].map(
      (part) => part?.factor ?? re.factor ?? im?.factor ?? motion.metres,
    );
    for (let point = 0; point < count; point++) {
      const node = motion.positions.size;
      motion.positions.set(node, pointAt(points, point));
      for (let part = 0, at = width * point; part < width; part++, at++) {
        const value = { re: reFactor * re.values[at], im: imFactor * (im?.values[at] ?? 0) };
        motion.set('velocity', frequency, node, width === 1 ? NORMAL : part, value, 1);
      }
    }
  }
}

/** With its factor to m/s, if its name ends as in _mm_s or (mm/s). */
function partNamed(
  motion: NodalMotion,
  arrayNamed: Finder,
  stem: string,
): { values: Float64Array; factor?: number } | undefined {
  for (const [length, factor] of LENGTHS) {
    const spelt = length === 'um' ? '[uµμ]m' : length;
    const values = arrayNamed(
      new RegExp(String.raw`^${stem}[ _([]+${spelt}(?:[_/]|_per_)s[)\]]?$`, 'i'),
    );
    if (!values) continue;
    motion.noteValueUnit(`${length}/s`, factor);
    return { values, factor };
  }
  const values = arrayNamed(new RegExp(`^${stem}$`, 'i'));
  return values && { values };
}
