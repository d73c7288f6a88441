import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatBytes } from '../../main/contract/format.js';
import { loadBody } from '../../geometry/load-body.js';
import { measureGeometry } from '../../geometry/measure.js';
import type { FactorSummary } from '../../solver/report.js';
import { discretize } from '../../solver/surface/discretize.js';
import { projectRoot } from '../support/project-root.js';
import { settingsAt } from '../support/settings.js';
import { printTable, secondsOf, torusJob, verdict, verified, withProject } from './measure.js';

function describeRun(
  { unknowns, rootSize, seconds, factorBytes, peakBytes, residual }: FactorSummary,
  tolerance: number,
) {
  return [
    ['Unknowns, root', `${unknowns}, ${rootSize}`],
    [
      'Quadrature, factorization, whole run',
      Object.values(seconds)
        .map((each) => `${each.toFixed(0)} s`)
        .join(', '),
    ],
    ['Factors, peak memory', `${formatBytes(factorBytes)}, ${formatBytes(peakBytes)}`],
    ['Residual', `${residual.toExponential(1)} ${verdict(residual <= tolerance)}`],
  ];
}

export function largestTorus(): void {
  const small = withProject(torusJob(7, 4), (_, project) => secondsOf(`inspect ${project}`));
  withProject(torusJob(160, 6, 15.52), (summary, project) => {
    const opening = secondsOf(`inspect ${project}`);
    const { paperError = NaN } = verified(project);
    printTable("The paper's largest torus: order 6, k = 15.52, tolerance 5e-7, every core", [
      ...describeRun(summary, 5e-7),
      ['ε_a', `${paperError.toExponential(1)} ${verdict(paperError <= 5e-7)}`],
      ['Opening it, and a project of 8 MB', `${opening.toFixed(2)} s, ${small.toFixed(2)} s`],
    ]);
  });
}

/** Needs Gmsh. */
export async function aircraft(): Promise<void> {
  const wavenumber = (2 * Math.PI * 49) / 12;
  const [pointsPerWavelength, tolerance] = [5.5, 5e-5];
  const mesh = join(projectRoot, 'output', 'aircraft.msh');
  mkdirSync(dirname(mesh), { recursive: true });
  execFileSync('gmsh', ['-2', join(projectRoot, 'test/bench/aircraft.geo'), '-o', mesh], {
    stdio: 'ignore',
  });
  const job = `${mesh} --wavenumber ${wavenumber} --boundary soft --tolerance ${tolerance} --order 5 --points-per-wavelength ${pointsPerWavelength}`;
  withProject(job, (summary, project) => {
    const solving = secondsOf(`solve ${project} --monostatic --azimuth 0:359.64:0.36`);
    const { relativeError = NaN } = verified(project);
    printTable('An aircraft 49 wavelengths long and wide: soft, tolerance 5e-5, every core', [
      ...describeRun(summary, tolerance),
      ['1,000 monostatic directions', `${solving.toFixed(0)} s`],
      [
        'Interior-source error',
        `${relativeError.toExponential(1)} ${verdict(relativeError <= 1e-3)}`,
      ],
      ['Error estimate', summary.errorEstimate.toExponential(1)],
    ]);
  });
  const { geometry } = discretize(
    await loadBody(mesh),
    settingsAt(wavenumber, 'soft', { order: 5, pointsPerWavelength }),
  );
  const areas = measureGeometry(geometry).areas.sort();
  const ratio = Math.sqrt(areas[areas.length - 1] / areas[0]);
  console.log(`Patch sizes: ${ratio.toFixed(0)} to 1, ≥ 1000 ${verdict(ratio >= 1000)}`);
}
