import { describe, expect, it } from 'vitest';
import { sphereFarField } from './exact-sphere.js';
import { hasShared, referenceColumn, referenceSoundSpeed } from './shared.js';

describe.each([-1, 0, 0.3, 1])('the Rayleigh limit at cos θ = %d', (cosAngle) => {
  const [wavenumber, radius] = [5e-4, 2];

  it('is −a + ika² for a soft sphere', () => {
    const { re, im } = sphereFarField('soft', wavenumber, radius, cosAngle);
    expect(re / -radius).toBeCloseTo(1, 5);
    expect(im / (wavenumber * radius ** 2)).toBeCloseTo(1, 5);
  });

  it('is k²a³ (cos θ / 2 − 1/3) for a rigid sphere', () => {
    const { re } = sphereFarField('rigid', wavenumber, radius, cosAngle);
    expect(re / (wavenumber ** 2 * radius ** 3)).toBeCloseTo(cosAngle / 2 - 1 / 3, 5);
  });
});

describe.each([
  { boundary: 'soft', reflection: -1, column: 'Sphere_PressureRelease' },
  { boundary: 'rigid', reflection: 1, column: 'Sphere_Rigid' },
] as const)('a $boundary sphere', ({ boundary, reflection, column }) => {
  it.each([1e-3, 0.3, Math.PI, 17, 200])('obeys the optical theorem at ka = %d', (wavenumber) => {
    // Fejér's first rule in cos θ, exact for |f|², a polynomial of degree under 520.
    const nodes = 600;
    let crossSection = 0;
    for (let node = 0; node < nodes; node++) {
      const angle = (Math.PI * (node + 0.5)) / nodes;
      let weight = 1;
      for (let m = 1; m <= nodes / 2; m++)
        weight -= (2 * Math.cos(2 * m * angle)) / (4 * m * m - 1);
      const { re, im } = sphereFarField(boundary, wavenumber, 1, Math.cos(angle));
      crossSection += ((4 * Math.PI) / nodes) * weight * (re * re + im * im);
    }
    const extinction = ((4 * Math.PI) / wavenumber) * sphereFarField(boundary, wavenumber, 1, 1).im;
    expect(crossSection / extinction).toBeCloseTo(1, 9);
  });

  it('echoes like a mirror, ±(a/2) e^{−2ika}, at ka = 200', () => {
    const { re, im } = sphereFarField(boundary, 200, 1, -1);
    const mirror = [(reflection * Math.cos(400)) / 2, (-reflection * Math.sin(400)) / 2];
    expect(Math.hypot(re - mirror[0], im - mirror[1])).toBeLessThan(0.01);
  });

  it.skipIf(!hasShared)('matches the published table to its two decimals', () => {
    const rows = referenceColumn(column);
    expect(rows.length).toBeGreaterThan(100);
    for (const { frequency, targetStrength } of rows) {
      const wavenumber = (2 * Math.PI * frequency) / referenceSoundSpeed;
      const { re, im } = sphereFarField(boundary, wavenumber, 0.01, -1);
      expect(Math.abs(20 * Math.log10(Math.hypot(re, im)) - targetStrength)).toBeLessThan(0.01);
    }
  });
});
