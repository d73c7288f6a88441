import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../common/input-error.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { readMesh } from '../../geometry/formats/read-mesh.js';
import type { Mesh } from '../../geometry/mesh.js';
import { pointAt } from '../../geometry/vector.js';
import { boxMesh, flatMesh, joinMeshes, translateMesh } from '../support/mesh-generators.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { binaryPly, FORMAT_WRITERS, nastranText } from './format-writers.js';
import { isLong } from '../support/long.js';

const SEED = 20;

/** Numbered in the order of first use, which is all that STL can keep. */
function renumbered(mesh: Mesh): Mesh {
  const used = [...new Set(mesh.triangles)];
  return {
    ...mesh,
    vertices: Float64Array.from(used.flatMap((vertex) => pointAt(mesh.vertices, vertex))),
    triangles: mesh.triangles.map((vertex) => used.indexOf(vertex)),
  };
}

const pair = {
  ...renumbered(joinMeshes(boxMesh(1, 2, 3), translateMesh(boxMesh(), [5, 0, 0]))),
  regionNames: ['Gehäuse', 'fin 2'],
};

const bodyOf = async (content: string | Buffer) =>
  bodyFromMesh('part', await readMesh('part', Buffer.from(content)));

/** Nothing that is read may be out of proportion to the file. */
async function expectBodyOrRefusal(bytes: Buffer) {
  const before = process.memoryUsage().arrayBuffers;
  const outcome = await bodyOf(bytes).catch((error: unknown) => error as Error);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 26);
  if (outcome instanceof Error) {
    if (!(outcome instanceof InputError)) throw outcome;
    expect(outcome.message).toMatch(/^part[:,] .{1,300}\.$/);
  } else {
    const { vertices, triangles } = outcome.mesh;
    expect(triangles.length).toBeLessThan(bytes.length);
    expect(vertices.every(Number.isFinite)).toBe(true);
    expect(triangles.every((vertex) => 3 * vertex < vertices.length)).toBe(true);
  }
}

const place = fc.noBias(fc.nat());
const WORDS = ['', '0', '-1', '1.5', '99999999', '4294967295', '9007199254740991', '1e308', 'nan'];

/** Each changes a file held as one character a byte. */
const alteration = fc.oneof(
  fc.record({
    kind: fc.constant('bytes'),
    place,
    text: fc.string({ unit: 'binary', maxLength: 4 }),
  }),
  fc.record({ kind: fc.constant('bytes'), place, text: fc.constant('\xff\xff\xff\x7f') }),
  fc.record({ kind: fc.constant('number'), place, text: fc.constantFrom(...WORDS) }),
  fc.record({ kind: fc.constant('line'), place, text: fc.constantFrom('', '$&$&') }),
);

function alter(file: string, change: { kind: string; place: number; text: string }): string {
  const at = change.place % (file.length + 1);
  const [start, rest] = [file.slice(0, at), file.slice(at)];
  if (change.kind === 'bytes') return start + change.text + rest.slice(change.text.length || 1);
  return start + rest.replace(change.kind === 'number' ? /[\d.]+/ : /\n[^\n]*/, change.text);
}

describe.each(FORMAT_WRITERS)('$name', (format) => {
  const written = async (mesh: Mesh) => Buffer.from(await format.write(mesh));

  test('gives the same arrays as every other format', async () => {
    const { mesh } = await bodyOf(await written(pair));
    expect(mesh.vertices).toEqual(pair.vertices);
    expect(mesh.triangles).toEqual(pair.triangles);
    if (format.named)
      expect([mesh.regions, mesh.regionNames]).toEqual([pair.regions, pair.regionNames]);
  });

  test.runIf(typeof format.write(pair) === 'string')('reads the same with CRLF', async () => {
    const text = String(await written(pair));
    expect(await bodyOf(text.replaceAll('\n', '\r\n'))).toEqual(await bodyOf(text));
  });

  test('gives back any box', async () => {
    const eighths = fc.integer({ min: 1, max: 99 }).map((count) => count / 8);
    const vector = fc.tuple(eighths, eighths, eighths);
    const property = fc.asyncProperty(vector, vector, async ([x, y, z], offset) => {
      const { report } = await bodyOf(await written(translateMesh(boxMesh(x, y, z), offset)));
      expect(report.volume).toBeCloseTo(x * y * z, 9);
    });
    await fc.assert(property, { seed: SEED, numRuns: 10 });
  });

  test('cut anywhere, gives a body or one line of refusal', async () => {
    const bytes = await written(pair);
    const property = fc.asyncProperty(place, (at) =>
      expectBodyOrRefusal(bytes.subarray(0, at % bytes.length)),
    );
    await fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test('altered, gives a body or one line of refusal', async () => {
    const file = (await written(pair)).toString('latin1');
    const property = fc.asyncProperty(
      fc.array(alteration, { minLength: 1, maxLength: 3 }),
      (changes) => expectBodyOrRefusal(Buffer.from(changes.reduce(alter, file), 'latin1')),
    );
    await fc.assert(property, {
      seed: SEED,
      numRuns: Number(process.env.ECHOLU_FUZZ_ROUNDS ?? 150),
    });
  });
});

const TEXT_FORMATS = FORMAT_WRITERS.filter(({ name }) =>
  /text PLY|OFF|Nastran|Abaqus|Medit|WAMIT|Mesh2HRTF/.test(name),
);

describe.each(TEXT_FORMATS)('$name as it is saved', (format) => {
  const text = format.write(pair) as string;
  const fixed = /small|large/.test(format.name);

  test.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['blank lines', `\n${text.replaceAll('\n', ' \n\t\n')}`],
    ['no last line end', text.trimEnd()],
    [
      'tabs',
      fixed
        ? text.replace(/^(GRID|CTRIA3)\*? +/gm, (start) => `${start.trim()}\t${start.slice(8)}`)
        : text.replace(/(?<!fin) /g, '\t'),
    ],
    [
      'Fortran exponents',
      fixed
        ? text.replaceAll('  0.5', '5.D-1').replaceAll('  1.5', '.15+1')
        : text.replaceAll('0.5', '5.D-1').replaceAll('1.5', '.15+1'),
    ],
  ])('reads the same with %s', async (_, variant) =>
    expect(await bodyOf(variant)).toEqual(await bodyOf(text)),
  );

  test('reads any letter case', async () => {
    for (const variant of [text.toUpperCase(), text.toLowerCase()])
      expect((await bodyOf(variant)).mesh.vertices).toEqual(pair.vertices);
  });
});

test.runIf(isLong)('the command line gives one CSV for one body in two formats', async () => {
  const folder = scratchFolder();
  const body = flatMesh([0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1], [0, 1, 2, 0, 2, 3, 2, 1, 3, 1, 0, 3]);
  const files = { 'pièce 1.stl': binaryPly(body, false), 'b.bdf': nastranText(body, 'large') };
  const [first, second] = await Promise.all(
    Object.entries(files).map(async ([name, content]) => {
      const project = `${name}.echolu`;
      writeFileSync(join(folder, name), content);
      await cliOutput(['factor', name, '--wavenumber', '1', '--order', '2', '-o', project], folder);
      return cliOutput(['solve', project, '--monostatic', '--azimuth', '0:90:45'], folder);
    }),
  );
  expect(parseCsv(first)).toHaveLength(3);
  expect(second).toBe(first);
});
