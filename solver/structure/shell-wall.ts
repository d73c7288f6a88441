// A shell, by finite elements: see native/src/structure/shell_element.hpp. Its ports are the fluid's nodes on it.
import {
  asComplex,
  complexArray,
  joined,
  scaled,
  type Complex,
  type ComplexVector,
} from '../../common/complex.js';
import { geometryNodes } from '../../geometry/geometry-nodes.js';
import { add, scale } from '../../geometry/vector.js';
import {
  addon,
  borrowing,
  type ComplexArray,
  type Shell as ShellHandle,
  type Team,
} from '../../native/addon.js';
import type { Shell } from '../boundaries/elastic.js';
import { plainSurface } from '../equation/system.js';
import { sideKey } from './bisection.js';
import { footFinder, type Foot } from './feet.js';
import type { ShellPart } from './structure.js';
import { contactOf, type Wall } from './wall.js';
import { bendingWavenumber } from './waves.js';
import { angularFrequency, type Wetting } from './wetting.js';

const CLAMPED = 2 ** 32 - 1;
/** The layer's resistance over its reactance. With none, the layered shell would have sharp resonances of its own. */
const LAYER_DAMPING = 0.3;

export interface ShellWall extends Wall {
  part: ShellPart;
  handles: [ShellHandle];
}

/** The mass that the medium adds to a bending wave. Those waves resonate most sharply, so it is they that the layer must get right. */
function layerOn(shell: Shell, { sound, radius }: Wetting): Complex {
  const k = sound.wavenumber;
  const decay = Math.max(Math.sqrt(bendingWavenumber(shell, sound) ** 2 - k ** 2), k, 1 / radius);
  return scaled(
    { re: 1, im: LAYER_DAMPING },
    (-sound.density * angularFrequency(sound) ** 2) / decay,
  );
}

export function shellWall(part: ShellPart, wetting: Wetting): ShellWall {
  const { patches, materials } = part;
  const footOf = footFinder(patches);
  const wet = wetting.nodes.filter(({ region }) => materials[region]);
  const byRegion = materials.map((shell) => shell && layerOn(shell, wetting));
  const layers = complexArray(wet.length, (at) =>
    scaled(byRegion[wet[at].region] ?? { re: 0, im: 0 }, wet[at].density),
  );
  const stations = wet.map(({ region, point, normal, root }, at) => {
    const { patch, u, v } = footOf(
      add(point, scale(normal, -(materials[region]?.thickness ?? 0) / 2)),
    );
    return [patch, u, v, ...scale(normal, root), layers[2 * at], layers[2 * at + 1]];
  });
  const sections = Array.from(patches.regions, (region) => {
    const {
      density = 0,
      young = 0,
      poisson = 0,
      thickness = 0,
      loss = 0,
    } = materials[region] ?? {};
    return [
      density * angularFrequency(wetting.sound) ** 2,
      young,
      -loss * young,
      poisson,
      thickness,
    ];
  });
  const nodes = Float64Array.from(geometryNodes(patches.orders[0]).flatMap(([u, v]) => [u, v, 0]));
  const handle = borrowing(plainSurface(patches), (surface) =>
    addon().createShell(
      surface,
      wetting.team,
      nodes,
      nodeNumbers(part),
      joined(sections),
      joined(stations),
    ),
  );
  const contact = contactOf(wet.map(({ node }, firstPort) => ({ node, firstPort, weights: [1] })));
  return { part, contact, layers, handles: [handle] };
}

/** Element by element, in the order of `geometryNodes`. */
function nodeNumbers({ patches, vertices, clamped }: ShellPart): Uint32Array {
  const [degree] = patches.orders;
  const held = new Set(
    [...clamped].flatMap((side) => [Math.floor(side / 2 ** 26), side % 2 ** 26]),
  );
  const known = new Map<string, number>();
  const numbers: number[] = [];
  for (let element = 0; element < patches.orders.length; element++)
    for (let row = 0; row <= degree; row++)
      for (let column = 0; column + row <= degree; column++) {
        const owners = [degree - row - column, column, row]
          .map((steps, corner) => [vertices[3 * element + corner], steps])
          .filter(([, steps]) => steps > 0)
          .sort(([a], [b]) => a - b);
        const [[first], [last]] = [owners[0], owners[owners.length - 1]];
        const isHeld =
          owners.length === 1
            ? held.has(first)
            : owners.length === 2 && clamped.has(sideKey(first, last));
        const key = owners.join(' ');
        if (!isHeld && !known.has(key)) known.set(key, known.size);
        numbers.push(known.get(key) ?? CLAMPED);
      }
  return Uint32Array.from(numbers);
}

export function moveShell(
  { handles: [shell] }: ShellWall,
  team: Team,
  loads: ComplexArray,
  pushes: { foot: Foot; force: ComplexVector }[][],
): ComplexArray {
  const forces = pushes.flatMap((own, load) =>
    own.map(({ foot: { patch, u, v }, force }) => [
      load,
      patch,
      u,
      v,
      ...force.map(asComplex).flatMap(({ re, im }) => [re, im]),
    ]),
  );
  return addon().moveShell(
    shell,
    team,
    loads.map((part) => -part),
    joined(forces),
  );
}
