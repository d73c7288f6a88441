import { formatBytes } from '../../main/contract/format.js';
import { printTable, secondsOf, torusJob, verdict, verified, withProject } from './measure.js';
import { writePlot, type Curve } from './svg-plot.js';

const tolerance = 5e-7;

/** Order, cells along each side, and ε_a, from the first table of Sushnikova et al. */
const published = [
  [4, 7, 3.7e-3],
  [4, 10, 5.3e-4],
  [4, 20, 8.6e-5],
  [4, 40, 9.8e-6],
  [4, 60, 2.9e-6],
  [4, 80, 1.2e-6],
  [6, 7, 3.8e-4],
  [6, 10, 1.7e-5],
  [6, 20, 8.9e-7],
  [6, 40, 2.8e-8],
  [6, 60, 1.1e-8],
  [6, 80, 1.1e-8],
  [8, 7, 5.0e-5],
  [8, 10, 2.6e-6],
  [8, 20, 1.1e-8],
  [8, 40, 1.2e-8],
  [8, 60, 1.2e-8],
  [8, 80, 1.1e-8],
];

/** The rows up to this many unknowns, on every core, with their plots. */
export function paperTable(mostUnknowns: number): void {
  const runs = published
    .filter(([order, cells]) => cells ** 2 * order * (order + 1) <= mostUnknowns)
    .map(([order, cells, theirs]) =>
      withProject(torusJob(cells, order), (summary, project) => ({
        ...summary,
        order,
        theirs,
        ours: verified(project).paperError ?? NaN,
      })),
    );
  printTable(`The paper's first table: soft torus, k = 0.97, tolerance ${tolerance}, every core`, [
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
    ...runs.map(({ order, unknowns, seconds, factorBytes, residual, ours, theirs }) => [
      order,
      unknowns,
      seconds.quadrature.toFixed(1),
      seconds.factor.toFixed(1),
      formatBytes(factorBytes),
      ...[residual, ours, theirs].map((error) => error.toExponential(1)),
      verdict(ours <= Math.max(2 * theirs, tolerance) && residual <= tolerance),
    ]),
  ]);
  const curves = (value: (run: (typeof runs)[0]) => number) =>
    [4, 6, 8].map((order): Curve => ({
      name: `Order ${order}`,
      style: 'both',
      points: runs.filter((run) => run.order === order).map((run) => [run.unknowns, value(run)]),
    }));
  writePlot(
    'scaling',
    ['Unknowns', 'Factorization, s'],
    'log',
    curves(({ seconds }) => seconds.factor),
  );
  writePlot(
    'convergence',
    ['Unknowns', 'ε_a'],
    'log',
    curves(({ ours }) => ours),
  );
}

/** The wavenumber grows with the mesh. The last row is a benchmark of its own, the largest torus. */
export function secondPaperTable(): void {
  printTable(`The paper's second table: soft torus, order 6, tolerance ${tolerance}, every core`, [
    ['Unknowns', 'k', 'Factor s', 'Factors', 'Root', 'Opening s', 'Residual', 'ε_a', '≤ 5e-7'],
    ...[40, 60, 80, 120].map((cells) =>
      withProject(
        torusJob(cells, 6, 0.097 * cells),
        ({ unknowns, wavenumber, seconds, factorBytes, rootSize, residual }, project) => {
          const opening = secondsOf(`inspect ${project}`);
          const { paperError = NaN } = verified(project);
          const errors = [residual, paperError];
          return [
            unknowns,
            wavenumber.toFixed(2),
            seconds.factor.toFixed(0),
            formatBytes(factorBytes),
            rootSize,
            opening.toFixed(2),
            ...errors.map((error) => error.toExponential(1)),
            verdict(Math.max(...errors) <= tolerance),
          ];
        },
      ),
    ),
  ]);
}
