// Reads surface velocities. A file's content tells its format.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { readInputFile } from '../../common/input-file.js';
import { nastranGrids } from '../../geometry/formats/nastran.js';
import { toPlainText } from '../../geometry/formats/text-encoding.js';
import { readPointData } from '../../geometry/formats/vtk-xml.js';
import { METRES_PER_UNIT } from '../../geometry/units.js';
import { pointAt } from '../../geometry/vector.js';
import { conventionSchema, type Convention } from '../contract/convention.js';
import { formatCount, formatFrequency } from '../contract/format.js';
import type { VelocityField, VelocityFile } from '../contract/velocity-field.js';
import { readCalculix } from './calculix.js';
import { ANY_FREQUENCY, NodalMotion, NORMAL } from './nodal-motion.js';
import { readPunch } from './punch.js';
import { readUniversalFile } from './universal-file.js';
import { readVelocityTable } from './velocity-table.js';

const MOST_BYTES = 500e6;
const DECK_ENDINGS = ['.bdf', '.dat', '.nas', '.fem'];

/** A punch file's mesh may lie beside it, under the same name. */
export function readVelocityFile(request: VelocityFile, usual: Convention): Promise<VelocityField> {
  const read = (path: string): Buffer => readInputFile(path, MOST_BYTES, 'velocities');
  const beside = DECK_ENDINGS.map((ending) => request.file.replace(/\.(pch|punch)$/i, ending)).find(
    (path) => path !== request.file && existsSync(path),
  );
  const mesh = request.mesh ?? beside;
  return readVelocities(
    { ...request, mesh },
    read(request.file),
    mesh === undefined ? undefined : read(mesh),
    usual,
  );
}

/** `usual` is the convention of a format that has none of its own. */
export async function readVelocities(
  request: VelocityFile,
  bytes: Buffer,
  mesh: Buffer | undefined,
  usual: Convention,
): Promise<VelocityField> {
  const nodal = await readMotion(request, bytes, mesh);
  const { unit } = request;
  if (
    unit &&
    nodal.metres !== undefined &&
    Math.abs(nodal.metres / METRES_PER_UNIT[unit] - 1) > 1e-4
  )
    nodal.fail(`its header states the units, so they cannot be set to ${unit}`);
  const convention = request.convention ?? nodal.convention ?? usual;
  const { motion, ...field } = nodal.field(
    nodal.metres ?? METRES_PER_UNIT[unit ?? 'm'],
    convention,
  );
  const { points, frequencies } = field;
  const range = [...new Set([frequencies[0], frequencies[frequencies.length - 1]])]
    .map(formatRange)
    .join(' to ');
  const read = `${nodal.name} is ${nodal.format} of the ${motion} at ${formatCount(points.length / 3)} points, at ${range}.`;
  const time =
    convention === 'engineering'
      ? 'It is taken as e^(+jωt), and converted.'
      : 'It is taken as e^(-iωt).';
  return { ...request, ...field, convention, note: [read, time, ...nodal.remarks].join(' ') };
}

function formatRange(frequency: number | undefined): string {
  return frequency === undefined ? 'any frequency' : formatFrequency(frequency);
}

async function readMotion(
  { file, mesh: meshName = '' }: VelocityFile,
  bytes: Buffer,
  mesh?: Buffer,
): Promise<NodalMotion> {
  const [name, text] = [basename(file), toPlainText(bytes)];
  const head = text.toString('latin1', 0, 4096);
  if (/^\s*-1\s*[\r\n]\s*\d+b?\s/i.test(head)) return readUniversalFile(name, text);
  if (/^\s*1C/.test(head)) return readCalculix(name, text);
  if (/<vtkfile\s/i.test(head)) return readVtu(name, text);
  if (!/^\$TITLE/im.test(head)) return readVelocityTable(name, bytes);
  if (!mesh)
    throw new InputError(`${name} is a punch file, which needs the bulk data of its points.`, {
      setting: 'velocityMesh',
    });
  return readPunch(name, text, nastranGrids(basename(meshName), toPlainText(mesh)));
}

async function readVtu(name: string, text: Buffer): Promise<NodalMotion> {
  const motion = new NodalMotion(name, 'a VTK file');
  const { pieces, labelOf } = await readPointData(name, text);
  motion.convention = conventionSchema.safeParse(labelOf('convention')).data;
  const [frequency = ANY_FREQUENCY] = motion.numbersIn(
    labelOf('frequency_hz') ?? labelOf('frequency') ?? '',
    1,
  );
  for (const { points, arrayNamed } of pieces) {
    const count = points.length / 3;
    const [re, im] = [
      /^v(el|elocity)?([ _]?(re|real))?(_m_s)?$/i,
      /^v(el|elocity)?[ _]?(im|imag)(_m_s)?$/i,
    ].map(arrayNamed);
    const width = (re?.length ?? 0) / count;
    if (!re || (width !== 1 && width !== 3) || (im && im.length !== re.length))
      return motion.fail(
        'it needs the point arrays velocity_re and velocity_im, of one component or three',
      );
    if (![points, re, im ?? re].every((values) => values.every(Number.isFinite)))
      motion.fail('a value is not finite');
    for (let point = 0; point < count; point++) {
      const node = motion.positions.size;
      motion.positions.set(node, pointAt(points, point));
      for (let part = 0, at = width * point; part < width; part++, at++)
        motion.set('velocity', frequency, node, width === 1 ? NORMAL : part, {
          re: re[at],
          im: im?.[at] ?? 0,
        });
    }
  }
  return motion;
}
