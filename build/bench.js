import { runNode } from './commands.js';
import { prepare } from './prepare.js';

await prepare(['hmat']);
const { bundle } = await import('./bundling.js');
await bundle('test/bench/bench.ts', 'bench.js');

// Either variable would keep OpenBLAS from choosing its best kernel for this processor.
const env = { ...process.env };
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;
runNode('dist/bench.js', process.argv.slice(2), { env });
