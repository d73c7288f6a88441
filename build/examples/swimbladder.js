// Writes the example body: an idealized fish swimbladder, 80 mm long, as binary STL in millimetres.
import { writeFileSync } from 'node:fs';
import { fromRoot } from '../commands.js';

const bands = 51;
const sectors = 20;

/** A spheroid along x, fuller at the head (+x), arched, and a little higher than wide. */
function vertex(band, sector) {
  const polar = (Math.PI * band) / bands;
  const along = Math.cos(polar);
  const radius = band === 0 || band === bands ? 0 : 7 * Math.sin(polar) * (1 + 0.3 * along);
  const around = (2 * Math.PI * (sector % sectors)) / sectors;
  const arch = 3 * (0.5 - along * along);
  // Adding 0 turns −0 into 0, so that a pole has the same bytes in all of its triangles.
  return [40 * along, radius * Math.cos(around) + 0, arch + 1.15 * radius * Math.sin(around)];
}

function unitNormal([a, b, c]) {
  const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return normal.map((value) => value / Math.hypot(...normal));
}

const triangles = [];
for (let band = 0; band < bands; band++) {
  for (let sector = 0; sector < sectors; sector++) {
    const [a, b] = [vertex(band, sector), vertex(band + 1, sector)];
    const [c, d] = [vertex(band + 1, sector + 1), vertex(band, sector + 1)];
    if (band < bands - 1) triangles.push([a, b, c]);
    if (band > 0) triangles.push([a, c, d]);
  }
}

const file = Buffer.alloc(84 + 50 * triangles.length);
file.write('EchoLU example: idealized fish swimbladder, in millimetres');
file.writeUInt32LE(triangles.length, 80);
triangles.forEach((triangle, index) => {
  [unitNormal(triangle), ...triangle].flat().forEach((value, slot) => {
    file.writeFloatLE(value, 84 + 50 * index + 4 * slot);
  });
});
writeFileSync(fromRoot('assets/examples/swimbladder.stl'), file);
