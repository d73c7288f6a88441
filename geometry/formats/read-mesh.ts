import { InputError } from '../../common/input-error.js';
import { abaqus } from './abaqus.js';
import type { FileMesh, MeshFormat } from './format.js';
import { gmsh } from './gmsh.js';
import { iges } from './iges.js';
import { requireFewTriangles } from './limits.js';
import { nastran } from './nastran.js';
import { obj } from './obj.js';
import { nemoh } from './nemoh.js';
import { withGroups } from './overlapping-groups.js';
import { off } from './off.js';
import { ply } from './ply.js';
import { step } from './step.js';
import { binaryStl, damagedBinaryStl, textStl } from './stl.js';
import { toPlainText } from './text-encoding.js';
import { threeMf } from './three-mf.js';
import { legacyVtk } from './vtk-legacy.js';
import { xmlVtk } from './vtk-xml.js';
import { fishOutline } from './fish-outline.js';
import { ansys } from './ansys.js';
import { comsol } from './comsol.js';
import { gltf } from './gltf.js';
import { lsDyna } from './ls-dyna.js';
import { medit } from './medit.js';
import { mesh2hrtf } from './mesh2hrtf.js';
import { universal } from './universal.js';
import { wamit } from './wamit.js';

/** The first format that recognises a file reads it, so the surest signs come first. */
const FORMATS: MeshFormat[] = [
  binaryStl,
  threeMf,
  gltf,
  legacyVtk,
  xmlVtk,
  step,
  iges,
  ply,
  off,
  gmsh,
  textStl,
  medit,
  comsol,
  universal,
  fishOutline,
  ansys,
  lsDyna,
  abaqus,
  nastran,
  obj,
  mesh2hrtf,
  nemoh,
  wamit,
  damagedBinaryStl,
];

const HEAD_BYTES = 65536;

/** Tells the format by the content. `name` is for messages only. */
export async function readMesh(name: string, bytes: Buffer, outline?: string): Promise<FileMesh> {
  const text = toPlainText(bytes);
  const file = {
    name,
    bytes,
    text,
    outline,
    head: text.toString('latin1', 0, HEAD_BYTES).toLowerCase(),
  };
  if (text.length <= HEAD_BYTES && file.head.trim() === '')
    throw new InputError(`${name}: the file is empty.`);
  if (/^\s*version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\//.test(file.head))
    throw new InputError(
      `${name} is a Git LFS pointer, and not the mesh itself. Run "git lfs pull" in its repository.`,
    );
  const format = FORMATS.find((candidate) => candidate.recognises(file));
  if (!format) {
    const known = [...new Set(FORMATS.map((candidate) => candidate.name))].join(', ');
    throw new InputError(`${name}: not a mesh in a known format (${known}).`);
  }
  const mesh = await format.read(file);
  if (mesh.triangles.length === 0) throw new InputError(`${name}: the file has no faces.`);
  requireFewTriangles(mesh.regions.length);
  return withGroups(mesh);
}
