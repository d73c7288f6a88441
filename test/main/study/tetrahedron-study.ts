import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const farField = {
  unchecked: true,
  excitation: { kind: 'vibration', velocities: [{ velocity: { re: 0.001, im: 0 } }] },
  result: { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
};

/** The quickest study there is: four unknowns. Writes its mesh, whose tip is at `height`. */
export function tetrahedronStudy(folder: string, frequencies: number[], height = 0.1) {
  const source = join(folder, 'body.obj');
  writeFileSync(
    source,
    `v 0 0 0\nv .1 0 0\nv 0 .1 0\nv 0 0 ${height}\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n`,
  );
  return {
    frequencies,
    body: { source },
    settings: { order: 1, pointsPerWavelength: 3 },
    outputs: [farField],
  };
}

/** The imaginary part of the far field of that body as a small source, −ρfQ/2, for e^(−iωt). */
export function monopole(frequency: number, height = 0.1): number {
  const area = 0.005 + 0.1 * height + 0.05 * Math.hypot(0.1, height, height);
  return (-1026 * frequency * 0.001 * area) / 2;
}
