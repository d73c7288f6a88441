import { formatBytes } from '../../main/contract/format.js';
import { printTable, verdict, verified, withProject } from './measure.js';

const tolerance = 5e-7;

/** Order, cells along each side, and ε_a, from the first table of Sushnikova et al. */
const rows = [
  [4, 7, 3.7e-3],
  [4, 10, 5.3e-4],
  [4, 20, 8.6e-5],
  [4, 40, 9.8e-6],
  [6, 7, 3.8e-4],
  [6, 10, 1.7e-5],
  [6, 20, 8.9e-7],
  [8, 7, 5.0e-5],
  [8, 10, 2.6e-6],
  [8, 20, 1.1e-8],
];

export function paperTable(): void {
  printTable(`The paper's first table: soft torus, k = 0.97, tolerance ${tolerance}, one core`, [
    [
      'Order',
      'Unknowns',
      'Quadrature s',
      'Factor s',
      'Factors',
      'Residual',
      'ε_a',
      'Paper',
      'Bound',
    ],
    ...rows.map(([order, cells, published]) =>
      withProject(
        `shape:wiggly-torus,cells=${cells} --order ${order} --wavenumber 0.97 --boundary soft --tolerance ${tolerance} --threads 1`,
        ({ unknowns, seconds, factorBytes, residual }, project) => {
          const { paperError = NaN } = verified(project);
          return [
            order,
            unknowns,
            seconds.quadrature.toFixed(1),
            seconds.factor.toFixed(1),
            formatBytes(factorBytes),
            ...[residual, paperError, published].map((error) => error.toExponential(1)),
            verdict(paperError <= Math.max(2 * published, tolerance) && residual <= tolerance),
          ];
        },
      ),
    ),
  ]);
}
