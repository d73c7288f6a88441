import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportSurface } from '../../geometry/export/export-surface.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import { flask, pipe } from '../support/revolved-bodies.js';
import { revolvedMesh } from '../support/revolved-mesh.js';
import { printTable, secondsOf, verdict, withFolder } from './measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';

/** The rows of a sweep with its errors, and its time. */
function swept(mesh: Mesh, options: string) {
  return withFolder((folder) => {
    writeFileSync(
      join(folder, 'a.msh'),
      exportSurface({ ...mesh, geometry: geometryOf(mesh) }, 'msh'),
    );
    const seconds = secondsOf(
      `sweep ${folder}/a.msh --medium air ${options} --azimuth 0,180 --levels --errors -o ${folder}/a.csv`,
    );
    const [names, ...lines] = readFileSync(join(folder, 'a.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const rows = lines.map((cells) =>
      Object.fromEntries(names.map((name, at) => [name, Number(cells[at])])),
    );
    return { seconds, rows, solved: rows.filter((row) => !row.interpolated).length / 2 };
  });
}

const miss = (a, b) =>
  Math.hypot(
    a.pressure_at_1m_re_pa - b.pressure_at_1m_re_pa,
    a.pressure_at_1m_im_pa - b.pressure_at_1m_im_pa,
  ) / Math.hypot(b.pressure_at_1m_re_pa, b.pressure_at_1m_im_pa);

/** A vented box across its tuning, against a factorization at each frequency. */
export function ventedResponse(): void {
  const box = revolvedMesh(flask(0.1, 0.15, 0.035, 0.06, 0.012), { size: 0.06, sides: 12 });
  const quarter = [1, 2].reduce(
    (mesh, axis) => splitMesh(mesh, { axis, offset: 0, sign: 1 }).front,
    box,
  );
  const [few, all] = ['', ' --every-frequency'].map((more) =>
    swept(
      quarter,
      `--mirror y,z --frequency 40:600:200log --vibrate front=1 --vibrate back=-1${more}`,
    ),
  );
  const worst = Math.max(...few.rows.map((row, at) => miss(row, all.rows[at])));
  printTable('A vented loudspeaker at 200 frequencies', [
    ['Factorizations', few.solved, verdict(few.solved <= 40)],
    ['Largest difference', `${(100 * worst).toPrecision(2)} %`, verdict(worst <= 0.02)],
    [
      'Seconds, and gain',
      `${few.seconds.toFixed(0)}, ${(all.seconds / few.seconds).toFixed(1)}×`,
      verdict(all.seconds >= 4 * few.seconds),
    ],
  ]);
}

/** Each peak of a pipe, and the frequencies beside it, against factorizations there. */
export function pipeResponse(): void {
  const run = (range: string) =>
    swept(
      revolvedMesh(pipe(0.025, 0.005, 0.25), { size: 0.025 }),
      `--frequency ${range} --vibrate driver=1`,
    );
  const { rows, solved, seconds } = run('100:2000:1');
  const ahead = rows.filter((row) => row.receiver_azimuth_deg === 0);
  const peaks = ahead.filter(
    (row, at) =>
      row.level_at_1m_db > Math.max(ahead[at - 1]?.level_at_1m_db, ahead[at + 1]?.level_at_1m_db),
  );
  const beside = run(
    `${peaks.flatMap((row) => [-1, 0, 1].map((step) => row.frequency_hz + step)).join()} --every-frequency`,
  ).rows;
  const worst = Math.max(
    ...beside.map((row) =>
      Math.abs(
        row.level_at_1m_db -
          rows.find(
            (own) =>
              own.frequency_hz === row.frequency_hz &&
              own.receiver_azimuth_deg === row.receiver_azimuth_deg,
          ).level_at_1m_db,
      ),
    ),
  );
  printTable('A pipe at 1,901 frequencies', [
    ['Factorizations, and seconds', `${solved}, ${seconds.toFixed(0)}`, ''],
    // The quarter-wave resonances are near 330, 990 and 1,650 Hz.
    ['Peaks, in Hz', peaks.map((row) => row.frequency_hz).join(', '), verdict(peaks.length === 3)],
    ['Largest difference there', `${worst.toFixed(3)} dB`, verdict(worst <= 0.2)],
  ]);
}
