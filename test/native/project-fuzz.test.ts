// Checksums stop accidents, so these files have right ones: only the checks behind them are left.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openWork } from '../../main/frontends/app/work-file.js';
import { InputError } from '../../common/input-error.js';
import { seededRandom } from '../../common/random.js';
import { ProjectReader } from '../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../solver/storage/project-writer.js';
import { testEngine } from '../support/engine.js';
import { fixturePath } from '../support/fixtures.js';
import { scratchFolder } from '../support/scratch-folder.js';
import * as needs from '../support/needs.js';

const { engine } = testEngine(1);
const ROUNDS = Number(process.env.ECHOLU_FUZZ_ROUNDS ?? 150);
const NUMBERS = [
  0,
  1,
  -1,
  2,
  7,
  9,
  64,
  255,
  2 ** 16,
  2 ** 31,
  2 ** 32 - 1,
  0.5,
  1e-300,
  1e9,
  1e300,
];

function sectionsOf(fixture: 'sphere-v1' | 'rod-v1') {
  const reader = ProjectReader.open(fixturePath(fixture));
  const sections = new Map(
    reader.entries.map(({ name }) => [name, Buffer.from(reader.read(name))]),
  );
  reader.close();
  return sections;
}

/** Opens and solves. Gives the message of a refusal. */
async function refusalOf(sections: Map<string, Buffer>, path: string): Promise<string | undefined> {
  const writer = ProjectWriter.create(path);
  for (const [name, bytes] of sections) writer.write(name, bytes);
  writer.commit();
  let factorization;
  try {
    factorization = openWork(engine, path).factorization;
    if (factorization) await needs.echoes(factorization, { azimuths: [0, 50], elevations: [0] });
    if (factorization)
      await needs.pressure(
        factorization,
        { kind: 'planeWave', direction: [1, 0, 0] },
        Float64Array.of(0, 1.05, 0),
      );
    return undefined;
  } catch (error) {
    if (error instanceof InputError || /not finite/.test(error.message)) return error.message;
    throw error;
  } finally {
    factorization?.close();
  }
}

function mutated(
  bytes: Buffer,
  pick: <Item>(items: Item[]) => Item,
  below: (count: number) => number,
) {
  const copy = Buffer.from(bytes);
  if (below(8) === 0 || copy.length < 8) return copy.subarray(0, below(copy.length));
  if (copy[0] === 0x7b && copy.at(-1) === 0x7d) {
    const text = copy.toString();
    const { 0: old, index } = pick([...text.matchAll(/-?\d[\d.e+-]*|true|false|"\w+"/g)]);
    return Buffer.from(
      text.slice(0, index) + pick([...NUMBERS, 'null', '[]']) + text.slice(index + old.length),
    );
  }
  // Sizes and indices come first in a step.
  const offset = 4 * below(Math.floor(Math.min(copy.length - 4, pick([48, 600, Infinity])) / 4));
  if (below(3) > 0)
    copy.writeUInt32LE(pick([...NUMBERS, copy.readUInt32LE(offset) + 1]) >>> 0, offset);
  else copy.writeDoubleLE(pick([...NUMBERS, NaN]), offset - (offset % 8));
  return copy;
}

it.each(['sphere-v1', 'rod-v1'] as const)(
  'refuses or solves every change to %s',
  async (fixture) => {
    const path = join(scratchFolder(), 'a.echolu');
    const sections = sectionsOf(fixture);
    const random = seededRandom(1);
    const below = (count: number) => Math.floor(random() * count);
    const pick = <Item>(items: Item[]) => items[below(items.length)];
    let refused = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const name = pick([...sections.keys()]);
      const changed = new Map(sections).set(name, mutated(sections.get(name), pick, below));
      if (below(20) === 0) changed.delete(name);
      const refusal = await refusalOf(changed, path).catch((cause) => {
        throw new Error(`Round ${round}, section ${name}: ${cause.message}`, { cause });
      });
      if (refusal) refused++;
    }
    expect(refused).toBeGreaterThan(ROUNDS / 3);
  },
);

const json = (change: object) => (bytes: Buffer) =>
  Buffer.from(JSON.stringify({ ...JSON.parse(bytes.toString()), ...change }));

it.each([
  ['factors', json({ steps: 1 }), 'section "factors" does not agree'],
  ['settings', json({ frequency: 5 }), 'section "settings" does not agree'],
  ['summary', json({ unknowns: 5 }), 'section "summary" does not agree'],
  ['system/geometry', (bytes) => bytes.fill(0x7e, 0, 8), 'holds an impossible value'],
  ['step/1', (bytes) => bytes.fill(255, 64, 68), 'section "step/1" names an unknown'],
])('names %s when it is at odds with the rest', async (name, change, message) => {
  const sections = sectionsOf('rod-v1');
  sections.set(name, change(sections.get(name)));
  expect(await refusalOf(sections, join(scratchFolder(), 'a.echolu'))).toContain(message);
});
