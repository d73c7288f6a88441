// What every kind of wall needs to know of the fluid round it.
import type { Complex } from '../../common/complex.js';
import { sum } from '../../geometry/measure.js';
import { pointAt, type Vector } from '../../geometry/vector.js';
import { addon, type Team } from '../../native/addon.js';
import type { Sound } from '../boundaries/kind.js';
import type { System } from '../equation/system.js';
import { isPassed } from '../layout/arrangement.js';
import { equivalentRadius } from '../physics/formulation.js';
import type { Medium } from '../settings.js';

/** A node of the fluid's surface, whose normal points into the fluid. */
export interface WetNode {
  node: number;
  region: number;
  point: Vector;
  normal: Vector;
  /** √weight. */
  root: number;
  /** Of its fluid, over the medium's. */
  density: number;
}

export interface Wetting {
  system: System;
  team: Team;
  sound: Sound;
  /** Those that a wall can move. */
  nodes: WetNode[];
  /** Of the sphere with their area. */
  radius: number;
  /** What the solves must hold. */
  tolerance: number;
}

export function wettingOf(system: System, medium: Medium, team: Team, tolerance: number): Wetting {
  const { points, normals, weights } = addon().surfaceNodes(system.surface);
  const { wavenumber, arrangement, patches, map, domains } = system;
  const nodes = [...map.patchOf].flatMap((patch, node): WetNode | [] => {
    const zone = arrangement.zones[patches.regions[patch]];
    if (zone.isSecond || isPassed(zone)) return [];
    const [point, normal] = [points, normals].map((all) => pointAt(all, node));
    const density = domains[arrangement.spaces[zone.front]].density.re;
    return { node, region: zone.region, point, normal, root: Math.sqrt(weights[node]), density };
  });
  const sound = {
    ...medium,
    wavenumber,
    frequency: (wavenumber * medium.soundSpeed) / (2 * Math.PI),
  };
  return { system, team, sound, nodes, tolerance, radius: equivalentRadius(sum(weights)) };
}

export function angularFrequency({ frequency }: Sound): number {
  return 2 * Math.PI * frequency;
}

/** p / w for a sphere that pulsates in the medium: a mass when it is small, and ρc when it is large. */
export function pulsatingLayer({ sound, radius }: Wetting): Complex {
  const size = sound.wavenumber * radius;
  const mass = (sound.density * radius * angularFrequency(sound) ** 2) / (1 + size ** 2);
  return { re: -mass, im: -mass * size };
}
