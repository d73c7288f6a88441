import { facetNormal, facetsOf, type Facets } from '../../geometry/facets.js';
import type { Mesh } from '../../geometry/mesh.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { dot, normalize, scale, type Vector } from '../../geometry/vector.js';
import { DraftSampler, type Draft } from './draft.js';
import type { Layout } from '../layout/layout.js';

/** Walls within about 35° of parallel face each other. */
const FACING_COSINE = 0.8;

/** How far a patch is from the wall that faces it, across the fluid or through the body. */
export class Clearance {
  private readonly facets: Facets;
  private readonly caster: RayCaster;
  private readonly sampler: DraftSampler;

  /** A wall of an assembly sees only the skin of its own space. */
  constructor(
    private readonly mesh: Mesh,
    private readonly skins: Pick<Layout, 'zones' | 'isAssembly'>,
  ) {
    this.facets = facetsOf(mesh, mesh.regions.length > 10_000 ? 1 : 4);
    this.caster = new RayCaster(this.facets.corners);
    this.sampler = new DraftSampler(mesh);
  }

  /** `reach` where there is no such wall within it. */
  at(draft: Draft, shares: Vector, side: 'fluid' | 'body', reach: number): number {
    const { point, normal } = this.sampler.at(draft, shares);
    const faces = (facet: number): boolean =>
      this.skinOf(Math.floor(facet / this.facets.perTriangle)) === this.skinOf(draft.triangle) &&
      dot(normalize(facetNormal(this.facets.corners, facet)), normal) < -FACING_COSINE;
    const direction = scale(normal, side === 'fluid' ? 1 : -1);
    return (
      this.caster.hits(point, direction, reach).find(({ facet }) => faces(facet))?.distance ?? reach
    );
  }

  private skinOf(triangle: number): number {
    const { zones, isAssembly } = this.skins;
    return isAssembly ? zones[this.mesh.regions[triangle]].front : 0;
  }
}
