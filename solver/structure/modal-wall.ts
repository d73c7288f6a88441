// The user's own structure, by its dry modes. Each mode is a port.
import { complexArray, complexAt, plus, quotient, scaled } from '../../common/complex.js';
import type { ComplexArray } from '../../native/addon.js';
import { normalVelocities } from '../field/vibration.js';
import type { ModalPart } from './structure.js';
import { contactOf, type Wall } from './wall.js';
import { angularFrequency, pulsatingLayer, type Wetting } from './wetting.js';

export interface ModalWall extends Wall {
  part: ModalPart;
  /** ω_j² (1 − iη) − ω² + z_j. */
  stiffnesses: ComplexArray;
}

export function modalWall(part: ModalPart, wetting: Wetting, regionNames: string[]): ModalWall {
  const { system, nodes, sound } = wetting;
  const shapes = part.shapes.map((samples) =>
    normalVelocities(system, regionNames, { kind: 'vibration', velocities: [], samples }),
  );
  const rows = nodes.map(({ node, root }) => ({
    node,
    firstPort: 0,
    weights: shapes.map((shape) => root * shape[2 * node]),
  }));
  const layer = pulsatingLayer(wetting);
  const layers = complexArray(shapes.length, (mode) =>
    scaled(
      layer,
      rows.reduce((sum, { weights }) => sum + weights[mode] ** 2, 0),
    ),
  );
  const stiffnesses = complexArray(shapes.length, (mode) => {
    const own = (2 * Math.PI * part.frequencies[mode]) ** 2;
    return plus(
      { re: own - angularFrequency(sound) ** 2, im: -part.loss * own },
      complexAt(layers, mode),
    );
  });
  return { part, contact: contactOf(rows), layers, handles: [], stiffnesses };
}

export function moveModes({ stiffnesses }: ModalWall, loads: ComplexArray): ComplexArray {
  return complexArray(loads.length / 2, (at) =>
    quotient(
      scaled(complexAt(loads, at), -1),
      complexAt(stiffnesses, at % (stiffnesses.length / 2)),
    ),
  );
}
