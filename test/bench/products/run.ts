import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from '../../support/project-root.js';
import { echolu, printTable, rigidJob, torusJob, withFolder } from '../measure.js';

/** Linux only. The factorization's rate is its products' operations over its whole time. */
export function products(): void {
  withFolder((folder) => {
    const counter = join(folder, 'counter.so');
    const source = join(projectRoot, 'test/bench/products/counter.cpp');
    const flags = '-std=c++20 -O2 -shared -fPIC -Wl,--no-as-needed -lopenblas'.split(' ');
    execFileSync(process.env.CXX ?? 'g++', [source, '-o', counter, ...flags]);
    const row = (name: string, job: string) => {
      const lines = echolu(`factor ${job} --threads 1 -o ${join(folder, 'p.echolu')} --json`, {
        LD_PRELOAD: counter,
        OPENBLAS_NUM_THREADS: '1',
      }).trim();
      const split = lines.lastIndexOf('\n');
      const { unknowns, seconds } = JSON.parse(lines.slice(0, split));
      const [operations, inProducts, zgemmRate] = JSON.parse(lines.slice(split));
      return [
        name,
        unknowns,
        seconds.factor.toFixed(1),
        (operations / 1e12).toFixed(2),
        inProducts.toFixed(1),
        ...[operations / inProducts, zgemmRate].map((rate) => (rate / 1e9).toFixed(0)),
        (operations / seconds.factor / zgemmRate).toFixed(2),
      ];
    };
    printTable('Matrix products, on one core', [
      ['', 'Unknowns', 'Factor s', 'Tflop', 'In products s', 'Gflop/s there', 'zgemm', 'Share'],
      row('Torus, k = 0.97', torusJob(40, 4)),
      row('Torus, k = 12.3', torusJob(40, 4, 12.3, 1e-4)),
      row('Rigid submarine', rigidJob),
    ]);
  });
}
