import { fitPatch, patchDeviation } from './fit.js';
import { gapsOf } from './least-squares.js';
import type { Gaps } from './roughness.js';
import type { Face } from './working-mesh.js';

/** The patch that interpolates the given surface over one face. */
class Fit {
  readonly patch: Float64Array;
  readonly deviation: number;
  private sampled?: Gaps;

  constructor(
    private readonly face: Face,
    readonly sources: unknown[],
  ) {
    this.patch = fitPatch(face);
    this.deviation = patchDeviation(face, this.patch);
  }

  get gaps(): Gaps {
    return (this.sampled ??= gapsOf(this.face, this.patch));
  }
}

/** A repair changes few faces, so each of the others keeps its fit. */
export class Fits {
  private readonly known = new WeakMap<Face, Fit>();

  of(face: Face): Fit {
    const [a, b, c] = face.corners;
    const sources = [
      face.zone,
      a.point,
      b.point,
      c.point,
      a.arcs.get(b),
      b.arcs.get(c),
      c.arcs.get(a),
    ];
    const old = this.known.get(face);
    if (old?.sources.every((source, at) => source === sources[at])) return old;
    const fit = new Fit(face, sources);
    this.known.set(face, fit);
    return fit;
  }
}
