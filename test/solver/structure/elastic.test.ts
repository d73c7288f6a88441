// Solids and shells against exact series, and against the laws that any body obeys.
import { describe, expect, it } from 'vitest';
import { complexAt, modulus, norm, relativeDifference } from '../../../common/complex.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { flipTriangle } from '../../../geometry/edit-mesh.js';
import { meshShape } from '../../../geometry/shapes/mesh-shape.js';
import { mergeMeshes } from '../../../geometry/merge-meshes.js';
import { foldedPart, mirrorBody } from '../../../geometry/planes/mirror.js';
import { media } from '../../../main/contract/media.js';
import { asShell, solids } from '../../../main/contract/solids.js';
import { pipe, disc, turnedBody } from '../../support/ducts.js';
import { compliance, elasticFarField } from '../../support/elastic-sphere.js';
import { testEngine } from '../../support/engine.js';
import { isLong, withLong } from '../../support/long.js';
import { settingsAt } from '../../support/settings.js';

const { engine } = testEngine();
const ANGLES = [0, 30, 60, 90, 120, 150, 180].map((degrees) => (degrees * Math.PI) / 180);
const COSINES = ANGLES.map(Math.cos);
const receivers = Float64Array.from(
  ANGLES.flatMap((angle) => [Math.cos(angle), Math.sin(angle), 0]),
);
const wave = { kind: 'planeWave', direction: [-1, 0, 0] };
const SPHERE = 'shape:sphere,radius=1';
const steelShell = (thickness, loss = 0) => ({
  shell: { ...asShell(solids.steel), thickness, loss },
});
const FLOODED = { fills: [{ at: [0, 0, 0], fluid: { fluid: media.water } }] };

async function solved(source, settings, ...needs) {
  const body = typeof source === 'string' ? await engine.loadBody({ source }) : source;
  const factorization = await engine.factor(body, settings, { isSingleUse: true });
  try {
    return await factorization.answerAll(needs);
  } finally {
    factorization.close();
  }
}

async function patternOf(source, settings, drive = wave) {
  return (await solved(source, settings, { kind: 'farField', drives: [drive], receivers }))[0];
}

it.each(
  withLong(
    [['acrylic', 1.5]],
    [
      ['acrylic', 4],
      ['tungsten-carbide', 9],
      ['steel', 0.1],
    ],
  ),
)('gives the pattern of a sphere of %s at ka = %d, within its stated error', async (name, k) => {
  const { amplitudes, errors } = await patternOf(SPHERE, settingsAt(k, { solid: solids[name] }));
  const exact = elasticFarField(k, compliance(solids[name], 1500 * k), COSINES);
  expect(relativeDifference(amplitudes, exact)).toBeLessThan(
    Math.min(0.01, (3 * norm(errors)) / norm(exact)),
  );
});

it.each(
  withLong(
    [
      [0.02, 1.5, false],
      [0.02, 0.5, true],
    ],
    [
      [0.01, 6, false],
      [0.02, 6, true],
      [0.01, 0.5, true],
    ],
  ),
)(
  'gives the pattern of a steel shell %d thick at ka = %d (flooded: %s)',
  async (thickness, k, isFlooded) => {
    const { amplitudes } = await patternOf(
      SPHERE,
      settingsAt(k, steelShell(thickness), isFlooded ? FLOODED : {}),
    );
    const exact = elasticFarField(
      k,
      compliance(solids.steel, 1500 * k, 1 - thickness, isFlooded),
      COSINES,
    );
    expect(relativeDifference(amplitudes, exact)).toBeLessThan(0.02);
  },
);

it.each(withLong(['shell'], ['solid']))(
  'radiates the sound of a point force on a %s',
  async (kind) => {
    const k = 1.5;
    const push = {
      kind: 'vibration',
      velocities: [],
      forces: [{ position: [1, 0, 0], force: [1, 0, 0] }],
    };
    const isShell = kind === 'shell';
    const { amplitudes } = await patternOf(
      SPHERE,
      settingsAt(k, isShell ? steelShell(0.02) : { solid: solids.acrylic }),
      push,
    );
    const yieldOf = isShell
      ? compliance(solids.steel, 1500 * k, 0.98)
      : compliance(solids.acrylic, 1500 * k);
    expect(
      relativeDifference(amplitudes, elasticFarField(k, yieldOf, COSINES, 'force')),
    ).toBeLessThan(0.02);
  },
);

describe.runIf(isLong)('on harder bodies', () => {
  it('gives a thick hollow sphere as a solid with two faces', async () => {
    const [outer, inner] = [1, 0.7].map((radius) =>
      meshShape(`shape:sphere,radius=${radius}`, 0.7 * radius, 6),
    );
    inner.regions.forEach((_, face) => flipTriangle(inner, face));
    const body = bodyFromMesh('hollow', mergeMeshes([outer, inner]));
    const { amplitudes } = await patternOf(body, settingsAt(2, { solid: solids.aluminium }));
    expect(
      relativeDifference(
        amplitudes,
        elasticFarField(2, compliance(solids.aluminium, 3000, 0.7), COSINES),
      ),
    ).toBeLessThan(0.01);
  });

  it('gives the same shell from a quarter and two mirrors', async () => {
    const part = bodyFromMesh('quarter', foldedPart(meshShape(SPHERE, 0.5, 6), [1, 2]));
    const { amplitudes } = await patternOf(
      mirrorBody(part, ['y', 'z'], false),
      settingsAt(2.5, steelShell(0.02)),
    );
    expect(
      relativeDifference(
        amplitudes,
        elasticFarField(2.5, compliance(solids.steel, 3750, 0.98), COSINES),
      ),
    ).toBeLessThan(0.02);
  });

  it('gives a shell beside a plane as one of a pair', async () => {
    const at = (height) => {
      const mesh = meshShape(SPHERE, 0.6, 6);
      for (const all of [mesh.vertices, mesh.curved.points])
        for (let z = 2; z < all.length; z += 3) all[z] += height;
      return mesh;
    };
    const planes = [{ axis: 'z', offset: 0, side: 'above', condition: 'rigid' }];
    const one = await patternOf(
      bodyFromMesh('one', at(1.5)),
      settingsAt(2.5, steelShell(0.02), { planes }),
    );
    const two = await patternOf(
      bodyFromMesh('two', mergeMeshes([at(1.5), at(-1.5)])),
      settingsAt(2.5, steelShell(0.02)),
    );
    // At grazing incidence the plane doubles the wave.
    expect(
      relativeDifference(
        one.amplitudes,
        two.amplitudes.map((part) => 2 * part),
      ),
    ).toBeLessThan(0.01);
  });

  const CYLINDER = 'shape:cylinder,radius=0.5,length=2';
  const withBulkhead = () => turnedBody([...pipe(0.5, 2, 0.8), disc('bulkhead', 0.8, 0.5)]);
  it.each([
    ['a solid cylinder', () => CYLINDER, { solid: solids.aluminium }],
    ['a hollow one', () => CYLINDER, steelShell(0.02)],
    ['one with a bulkhead', withBulkhead, steelShell(0.02)],
  ])('keeps reciprocity and the optical theorem on %s', async (_, source, boundary) => {
    const directions = Float64Array.of(0.6, 0.8, 0, -0.28, 0, 0.96);
    const drives = [0, 3].map((at) => ({
      kind: 'planeWave',
      direction: [...directions.subarray(at, at + 3)],
    }));
    const [{ amplitudes, errors, outcome }, { sections }] = await solved(
      source(),
      settingsAt(3, boundary),
      { kind: 'farField', drives, receivers: directions },
      { kind: 'crossSections', directions },
    );
    const [there, back] = [1, 2].map((at) => complexAt(amplitudes, at));
    const miss = modulus({ re: there.re - back.re, im: there.im - back.im });
    expect(miss).toBeLessThan(2 * Math.hypot(errors[1], errors[2]));
    expect(outcome.error).toBeLessThan(0.01);
    for (const { scattering, extinction } of sections)
      expect(Math.abs(scattering / extinction - 1)).toBeLessThan(2 * outcome.error);
  });

  it('absorbs in a lossy shell what it does not scatter', async () => {
    const directions = Float64Array.of(1, 0, 0);
    const [
      {
        sections: [{ scattering, absorption, extinction }],
      },
    ] = await solved(SPHERE, settingsAt(1.2, steelShell(0.02, 0.1)), {
      kind: 'crossSections',
      directions,
    });
    expect(absorption).toBeGreaterThan(0.02 * extinction);
    expect((scattering + absorption) / extinction).toBeCloseTo(1, 2);
  });
});

it.runIf(isLong)(
  'gives the even motion of a thin shell under a pressure, within its stated error',
  async () => {
    const [k, thickness] = [0.4, 0.005];
    const drive = {
      kind: 'vibration',
      velocities: [],
      pressures: [{ pressure: { re: 1, im: 0 } }],
    };
    const [{ velocity, weights, outcome }] = await solved(
      SPHERE,
      settingsAt(k, steelShell(thickness)),
      { kind: 'surface', drive },
    );
    // The water's pressure is −ρω² w / (1 − ik).
    const [omega, yielding] = [1500 * k, compliance(solids.steel, 1500 * k, 1 - thickness)(0)];
    const load = (1026 * omega ** 2 * yielding) / (1 + k * k);
    const exact = (omega * Math.abs(yielding)) / Math.hypot(1 + load, load * k);
    const misses = weights
      .map((_, node) => Math.abs(modulus(complexAt(velocity, node)) / exact - 1))
      .sort();
    expect(misses[Math.floor(0.95 * misses.length)]).toBeLessThan(
      Math.max(2 * outcome.error, 0.005),
    );
  },
);
