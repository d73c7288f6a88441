// Tells which space a point is in.
import { facetsOf, type Facets } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { planeTolerance } from '../planes/half-space.js';
import { RayCaster } from '../ray-caster.js';
import type { Vector } from '../vector.js';
import { OPEN_SPACE, sideSeen, SKEW } from './spaces.js';

export class SpaceLocator {
  private readonly facets: Facets;
  private readonly caster: RayCaster;
  private readonly tolerance: number;

  /** `spacesOf` gives those at the front and the back of a face. */
  constructor(
    mesh: Mesh,
    private readonly spacesOf: (face: number) => [number, number],
  ) {
    this.facets = facetsOf(mesh, 4);
    this.caster = new RayCaster(this.facets.corners);
    this.tolerance = planeTolerance(mesh);
  }

  /** A face that the point lies on, as far as rounding and the facets of a curved face can tell. */
  faceThrough(point: Vector): number | undefined {
    const { facet, distance } = this.caster.nearest(point);
    const isOn = distance <= this.tolerance + 2 * this.facets.sags[facet];
    return isOn ? Math.floor(facet / this.facets.perTriangle) : undefined;
  }

  /** How far the nearest face is, in metres. */
  clearanceAt(point: Vector): number {
    return this.caster.nearest(point).distance;
  }

  spaceAt(point: Vector): number {
    return this.spacesAlong(point, SKEW)[0].space;
  }

  /** The spaces that a ray goes through, each with the multiple of `direction` at which it ends. */
  spacesAlong(origin: Vector, direction: Vector): { space: number; end: number }[] {
    const { corners, perTriangle } = this.facets;
    const met = this.caster.hits(origin, direction).map(({ facet, distance }) => ({
      space: this.spacesOf(Math.floor(facet / perTriangle))[sideSeen(corners, facet, direction)],
      end: distance,
    }));
    return [...met, { space: OPEN_SPACE, end: Infinity }];
  }
}
