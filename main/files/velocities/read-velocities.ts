// Reads surface velocities. A file's content tells its format.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { readInputFile } from '../../../common/input-file.js';
import { nastranGrids } from '../../../geometry/formats/nastran.js';
import { toPlainText } from '../../../geometry/formats/text-encoding.js';
import type { Convention } from '../../contract/convention.js';
import { formatCount, formatFrequency, formatSpan } from '../../contract/format.js';
import type {
  ModeFile,
  ModeSet,
  VelocityField,
  VelocityFile,
} from '../../contract/velocity-field.js';
import { readCalculix } from './calculix.js';
import { NodalMotion } from './nodal-motion.js';
import { readPunch } from './punch.js';
import { readUniversalFile } from './universal-file.js';
import { readVelocityTable } from './velocity-table.js';
import { readVtu } from './vtu-velocities.js';

const MOST_BYTES = 500e6;
const DECK_ENDINGS = ['.bdf', '.dat', '.nas', '.fem'];

/** A punch file's mesh may lie beside it, under the same name. */
function contentsOf<Request extends VelocityFile>(
  request: Request,
): [request: Request, bytes: Buffer, mesh: Buffer | undefined] {
  const read = (path: string): Buffer => readInputFile(path, MOST_BYTES, 'velocities');
  const beside = DECK_ENDINGS.map((ending) => request.file.replace(/\.(pch|punch)$/i, ending)).find(
    (path) => path !== request.file && existsSync(path),
  );
  const mesh = request.mesh ?? beside;
  return [{ ...request, mesh }, read(request.file), mesh === undefined ? undefined : read(mesh)];
}

export function readVelocityFile(request: VelocityFile, usual: Convention): Promise<VelocityField> {
  return readVelocities(...contentsOf(request), usual);
}

export function readModeFile(request: ModeFile): Promise<ModeSet> {
  return readModes(...contentsOf(request));
}

export async function readModes(request: ModeFile, bytes: Buffer, mesh?: Buffer): Promise<ModeSet> {
  const nodal = new NodalMotion(basename(request.file), request.unit, true);
  const format = await readMotion(nodal, request, bytes, mesh);
  const { points, frequencies, components, values } = nodal.field('physics');
  if (values.some((part, at) => at % 2 === 1 && part !== 0))
    nodal.fail('its modes are complex. Export the real modes of the undamped structure');
  const read = `${nodal.name} is ${format} of ${formatCount(frequencies.length)} modes at ${formatCount(points.length / 3)} points, up to ${formatFrequency(Math.max(...frequencies))}. Each is taken to have unit mass.`;
  return {
    ...request,
    points,
    frequencies,
    components,
    values,
    note: [read, ...nodal.remarks].join(' '),
    ...(nodal.warnings.size > 0 && { warnings: [...nodal.warnings] }),
  };
}

/** `usual` is the convention of a format that has none of its own. */
export async function readVelocities(
  request: VelocityFile,
  bytes: Buffer,
  mesh: Buffer | undefined,
  usual: Convention,
): Promise<VelocityField> {
  const nodal = new NodalMotion(basename(request.file), request.unit);
  const format = await readMotion(nodal, request, bytes, mesh);
  const convention = request.convention ?? nodal.convention ?? usual;
  const { motion, ...field } = nodal.field(convention);
  const { points, frequencies } = field;
  const range = frequencies.length > 0 ? formatSpan(frequencies) : 'any frequency';
  const read = `${nodal.name} is ${format} of the ${motion} at ${formatCount(points.length / 3)} points, at ${range}.`;
  const time =
    convention === 'engineering'
      ? 'It is taken as e^(+jωt), and converted.'
      : 'It is taken as e^(-iωt).';
  return {
    ...request,
    ...field,
    convention,
    note: [read, time, ...nodal.remarks].join(' '),
    ...(nodal.warnings.size > 0 && { warnings: [...nodal.warnings] }),
  };
}

/** Fills `motion`, and gives the format in words. */
async function readMotion(
  motion: NodalMotion,
  { mesh: meshName = '' }: VelocityFile,
  bytes: Buffer,
  mesh?: Buffer,
): Promise<string> {
  const text = toPlainText(bytes);
  const head = text.toString('latin1', 0, 4096);
  if (/^\s*-1\s*[\r\n]\s*\d+b?\s/i.test(head)) {
    readUniversalFile(motion, text);
    return 'a universal file';
  }
  if (/^\s*1C/.test(head)) {
    readCalculix(motion, text);
    return 'a CalculiX result';
  }
  if (/<vtkfile\s/i.test(head)) {
    if (motion.wantsModes)
      motion.fail(
        'a VTK file holds one shape, and no set of modes. Export them as UFF, punch, .frd or CSV',
      );
    await readVtu(motion, text);
    return 'a VTK file';
  }
  if (!/^\$TITLE/im.test(head)) {
    readVelocityTable(motion, bytes);
    return 'a table';
  }
  if (!mesh)
    throw new InputError(
      `${motion.name} is a punch file, which needs the bulk data of its points.`,
      {
        setting: 'velocityMesh',
      },
    );
  readPunch(motion, text, nastranGrids(basename(meshName), toPlainText(mesh)));
  return 'a Nastran punch file';
}
