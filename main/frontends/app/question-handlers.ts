// The tables and texts that a question is made of.
import { filterSchema } from '../../contract/filters.js';
import { bandRangeText, frequencyRangeText } from '../../contract/frequency-range.js';
import { measuredFilter } from '../../files/driver-list.js';
import { readDirectionTable } from '../../files/tables/direction-table.js';
import { readPointTable } from '../../files/tables/point-table.js';
import { readSourceTable } from '../../files/tables/source-table.js';
import { readModes, readVelocities } from '../../files/velocities/read-velocities.js';
import { driverRemarks } from '../../observables/drivers/remarks.js';
import { fitReport } from '../../observables/velocity-fit.js';
import type { Handlers } from './handler.js';
import { placedBody } from './placed-body.js';

export const questionHandlers = {
  readSourceTable(_, { name, bytes }) {
    const warnings: string[] = [];
    return { sources: readSourceTable(name, bytes, (warning) => warnings.push(warning)), warnings };
  },
  readFilter(_, { name, bytes }) {
    const warnings: string[] = [];
    const filter = measuredFilter(name, bytes, (warning) => warnings.push(warning));
    return { filter: filterSchema.parse(filter), warnings };
  },

  async checkDrivers(bench, { drivers }) {
    const { settings, forms } = bench.work;
    const study = await placedBody(bench);
    const range = frequencyRangeText.safeParse(forms.response?.frequencies).data;
    const isAtResponse = forms.panels?.step === 'response';
    return driverRemarks(study, drivers, range && isAtResponse ? range : [settings.frequency]);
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

  readModes: (_, { file, mesh, ...reading }) =>
    readModes(
      { ...reading, file: file.name, mesh: mesh?.name },
      Buffer.from(file.bytes),
      mesh && Buffer.from(mesh.bytes),
    ),
} satisfies Partial<Handlers>;
