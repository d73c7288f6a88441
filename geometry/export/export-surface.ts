import { length, normalize, pointAt, triangleNormal } from '../vector.js';
import { REGION_NAMES_ARRAY } from '../formats/vtk-cells.js';
import { surfaceElements, type ExportedSurface, type SurfaceElements } from './surface-elements.js';
import { writeVtu } from './write-vtu.js';

export const EXPORT_FORMATS = ['stl', 'msh', 'vtu'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The flat facets through the nodes of an element. */
const FACETS = {
  3: [[0, 1, 2]],
  6: [
    [0, 3, 5],
    [3, 1, 4],
    [5, 4, 2],
    [3, 4, 5],
  ],
};

const GMSH_TYPES = { 3: 2, 6: 9 };

/** The bytes of a file that holds the surface in metres, with its regions. */
export function exportSurface(surface: ExportedSurface, format: ExportFormat): Uint8Array {
  const elements = surfaceElements(surface);
  if (format === 'vtu') return vtuBytes(elements);
  return textBytes(format === 'stl' ? stlLines(elements) : gmshLines(elements));
}

function vtuBytes(elements: SurfaceElements): Uint8Array {
  return writeVtu({
    points: elements.points,
    cellKind: elements.nodesPerElement === 3 ? 'triangle' : 'quadratic-triangle',
    connectivity: elements.connectivity,
    cellData: [{ name: 'region', values: elements.regions }],
    labels: { [REGION_NAMES_ARRAY]: elements.regionNames },
  });
}

/** Text, since binary STL has neither names nor double precision. */
function* stlLines(elements: SurfaceElements): Generator<string> {
  for (const [region, members] of membersOfRegions(elements).entries()) {
    const name = oneLine(elements.regionNames[region]);
    yield `solid ${name}`;
    for (const element of members) {
      const nodes = nodesOf(elements, element);
      for (const facet of FACETS[elements.nodesPerElement]) {
        const [a, b, c] = facet.map((node) => pointAt(elements.points, nodes[node]));
        const normal = triangleNormal(a, b, c);
        const direction = length(normal) > 0 ? normalize(normal) : normal;
        yield `facet normal ${direction.map((value) => value.toFixed(7)).join(' ')}\nouter loop`;
        for (const corner of [a, b, c]) yield `vertex ${corner.join(' ')}`;
        yield 'endloop\nendfacet';
      }
    }
    yield `endsolid ${name}`;
  }
}

/** Version 2.2, which more programs read than 4.1. Each region is one entity and one group. */
function* gmshLines(elements: SurfaceElements): Generator<string> {
  const { points, regions, regionNames, nodesPerElement } = elements;
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${regionNames.length}`;
  for (const [region, name] of regionNames.entries())
    yield `2 ${region + 1} "${oneLine(name).replaceAll('"', "'")}"`;
  yield `$EndPhysicalNames\n$Nodes\n${points.length / 3}`;
  for (let node = 0; node < points.length / 3; node++)
    yield `${node + 1} ${pointAt(points, node).join(' ')}`;
  yield `$EndNodes\n$Elements\n${regions.length}`;
  let number = 0;
  for (const element of membersOfRegions(elements).flat()) {
    const tag = regions[element] + 1;
    const nodes = nodesOf(elements, element).map((node) => node + 1);
    yield `${++number} ${GMSH_TYPES[nodesPerElement]} 2 ${tag} ${tag} ${nodes.join(' ')}`;
  }
  yield '$EndElements';
}

function nodesOf({ connectivity, nodesPerElement }: SurfaceElements, element: number): Uint32Array {
  return connectivity.subarray(nodesPerElement * element, nodesPerElement * (element + 1));
}

function membersOfRegions({ regions, regionNames }: SurfaceElements): number[][] {
  const members = regionNames.map((): number[] => []);
  regions.forEach((region, element) => members[region].push(element));
  return members;
}

function oneLine(name: string): string {
  return name.replace(/[\r\n]+/g, ' ');
}

/** In pieces, since a large file is longer than the longest string. */
function textBytes(lines: Iterable<string>): Uint8Array {
  const pieces: Buffer[] = [];
  let text = '';
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < 65536) continue;
    pieces.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...pieces, Buffer.from(text)]);
}
