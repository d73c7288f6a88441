// The tables and texts that a question is made of.
import { bandRangeText, frequencyRangeText } from '../../contract/frequency-range.js';
import { readDirectionTable } from '../../files/tables/direction-table.js';
import { readPointTable } from '../../files/tables/point-table.js';
import { readSourceTable } from '../../files/tables/source-table.js';
import { readVelocities } from '../../files/velocities/read-velocities.js';
import { fitReport } from '../../observables/velocity-fit.js';
import type { Handlers } from './handler.js';

export const questionHandlers = {
  readSourceTable(_, { name, bytes }) {
    const warnings: string[] = [];
    return { sources: readSourceTable(name, bytes, (warning) => warnings.push(warning)), warnings };
  },
  readFrequencies: (_, { text, bands }) => (bands ? bandRangeText : frequencyRangeText).parse(text),
  readPoints: (_, { name, bytes }) => readPointTable(name, bytes),
  readDirections: (_, { name, bytes }) => readDirectionTable(name, bytes),

  async readVelocities(bench, { file, mesh, usual, ...reading }) {
    const request = { ...reading, file: file.name, mesh: mesh?.name };
    const field = await readVelocities(
      request,
      Buffer.from(file.bytes),
      mesh && Buffer.from(mesh.bytes),
      usual,
    );
    return { field, ...fitReport(bench.requireBody(), field, [field.frequencies.at(-1) ?? 1]) };
  },
} satisfies Partial<Handlers>;
