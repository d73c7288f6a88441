import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitMesh } from '../../../../geometry/planes/split-mesh.js';
import { Run } from '../../../../main/frontends/app/run.js';
import { isLong } from '../../../support/long.js';
import { boxMesh, objText } from '../../../support/mesh-writers.js';
import { start } from './start-session.js';

type App = ReturnType<typeof start>;
type Edit = (app: App) => Promise<unknown>;

const tetrahedron = (size: number, shift: number, region = 'driver') =>
  [
    [0, 0, 0],
    [size, 0, 0],
    [0, size, 0],
    [0, 0, size],
  ]
    .map(([x, y, z]) => `v ${x + shift} ${y} ${z}\n`)
    .join('') + `g wall\nf 1 3 2\nf 1 2 4\nf 2 3 4\ng ${region}\nf 3 1 4\n`;

function giving(request: 'openFile' | 'addFile', name: string, text: string): Edit {
  return ({ folder, ask, grant }) => {
    writeFileSync(join(folder, name), text);
    return ask(request, grant(name, 'read'));
  };
}

const painting =
  (triangle: number, name: string): Edit =>
  ({ ask, session }) =>
    ask('paintRegion', { bodyId: session.state.body.id, clicks: [{ triangle }], name });
const setting =
  (change: object): Edit =>
  ({ ask, session }) =>
    ask('setPage', { settings: { ...session.state.settings, ...change } });

/** All that a page shows of the study once it has been loaded afresh. */
async function shown({ session, ask }: App) {
  const { body, settings } = session.state;
  // Looking elsewhere is no edit.
  const forms = { ...(await ask('getPage')), panels: undefined };
  return { body: { ...body, id: 0 }, mesh: await ask('getBodyMesh'), settings, forms };
}

const number = fc.integer({ min: 1, max: 90 });
const text = fc.string({ maxLength: 8 });
const direction = fc.record({ azimuth: number, elevation: number });
const part = fc.oneof(
  fc.record({
    slice: fc.record({
      plane: fc.constantFrom('x', 'free'),
      normal: direction,
      offset: number,
      count: fc.constant(9),
    }),
  }),
  fc.record({ errorColumn: fc.record({ errors: fc.boolean() }) }),
  fc.record({ convention: fc.record({ convention: fc.constantFrom('physics', 'engineering') }) }),
  fc.record({
    matrix: fc.record({
      azimuths: text,
      elevations: text,
      listed: fc.record({ name: text, directions: fc.array(direction) }),
    }),
  }),
  number.map((x) => ({ points: { listed: { name: 'points.csv', points: [x, 0, 0] } } })),
  number.map((depth) => ({ physics: { fluids: [{ name: 'gas', values: [depth] }] } })),
  fc.record({ surfaceLook: fc.record({ part: fc.constant('phase'), hasWireframe: fc.boolean() }) }),
  fc.tuple(direction, text).map(([source, position]) => ({
    excitation: {
      kind: 'pointSources',
      source,
      pointSources: [{ position, strength: '1' }],
      withDirect: true,
      velocities: [],
    },
  })),
);
const edit: fc.Arbitrary<Edit> = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .array(part, { minLength: 1, maxLength: 3 })
      .map((parts): Edit => async ({ ask, session }) => {
        const gesture = session.state.revision;
        for (const forms of parts) await ask('setPage', { forms, gesture });
      }),
  },
  number.map((frequency) => setting({ frequency })),
  number.map((depth) =>
    setting({ planes: [{ axis: 'z', offset: -depth, side: 'above', condition: 'rigid' }] }),
  ),
  fc.constantFrom('m', 'mm').map(
    (unit): Edit =>
      ({ ask }) =>
        ask('setUnit', { unit }),
  ),
  fc.tuple(fc.nat(3), fc.constantFrom('lid', 'wall')).map(([face, name]) => painting(face, name)),
  number.map((size) => giving('openFile', 'other.obj', tetrahedron(size / 100, 0, 'cone'))),
  number.map((shift) => giving('addFile', `part${shift}.obj`, tetrahedron(0.1, 2 * shift))),
);

it('gives back the same study by undo, redo, recovery and Save, after any edits', async () => {
  let app = start();
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 5, maxLength: 12 }), async (edits) => {
      await app.ask('newProject');
      await giving('openFile', 'body.obj', tetrahedron(0.1, 0))(app);
      await setting({ frequency: 100 })(app);
      const states = [await shown(app)];
      for (const each of edits) {
        await each(app);
        const state = await shown(app);
        // An edit that changes nothing is no step, and is not counted here either.
        await app.ask('undo');
        const before = await shown(app);
        await app.ask('redo');
        expect(await shown(app)).toEqual(state);
        if (JSON.stringify(state) !== JSON.stringify(states.at(-1)))
          expect(before).toEqual(states.at(-1));
        states.push(state);
      }
      while (app.session.state.history.undo) await app.ask('undo');
      await app.ask('redo');
      expect(await shown(app)).toEqual(states[0]);
      while (app.session.state.history.redo) await app.ask('redo');
      expect(await shown(app)).toEqual(states.at(-1));

      await app.session.close('keep');
      app = start(app.folder);
      await app.ask('restoreWork', app.session.state.recoverable[0]);
      expect(await shown(app)).toEqual(states.at(-1));

      await app.ask('save', app.grant('saved.echolu', 'write'));
      expect(readFileSync(join(app.folder, 'saved.echolu')).includes(basename(app.folder))).toBe(
        false,
      );
      await app.ask('newProject');
      await app.ask('openFile', app.grant('saved.echolu', 'read'));
      expect(await shown(app)).toEqual(states.at(-1));
    }),
    { seed: 22, numRuns: 6, endOnFailure: true },
  );
});

it('keeps materials, paint and drives when a file is added to a mirrored body', async () => {
  const app = start();
  const half = splitMesh(boxMesh(1), { axis: 1, offset: 0, sign: 1 }).front;
  await giving('openFile', 'half.obj', objText(half))(app);
  await app.ask('setShapeOptions', { mirror: ['y'] });
  await painting(0, 'lid')(app);
  const [plain, lid] = app.session.state.body.report.regions;
  await setting({ frequency: 10, regionBoundaries: [{ region: plain.name, boundary: 'soft' }] })(
    app,
  );
  const velocities = [{ region: plain.name, velocity: '1' }];
  const excitation = {
    kind: 'vibration',
    source: { azimuth: 0, elevation: 0 },
    pointSources: [],
    withDirect: true,
    velocities,
  };
  await app.ask('setPage', { forms: { excitation }, gesture: 1 });
  await giving(
    'addFile',
    'more.obj',
    tetrahedron(0.1, 3).replace(/^(v \S+) (\S+)/gm, (_, x, y) => `${x} ${Number(y) + 1}`),
  )(app);

  const { body, settings } = app.session.state;
  expect(body.report.regions).toEqual(expect.arrayContaining([{ ...plain, name: 'half' }, lid]));
  expect(settings.regionBoundaries).toEqual([{ region: 'half', boundary: 'soft' }]);
  expect((await app.ask('getPage')).excitation.velocities[0].region).toBe('half');
});

it('refines a ball on the mirrored half as it does on the half that was given', async () => {
  const app = start();
  const half = splitMesh(boxMesh(1), { axis: 1, offset: 0, sign: 1 }).front;
  await giving('openFile', 'half.obj', objText(half))(app);
  await app.ask('setShapeOptions', { mirror: ['y'] });
  const { max } = app.session.state.body.report.bounds;
  const unknownsWith = async (sides: number[]) => {
    const localRefinements = sides.map((side) => ({
      centre: max.with(1, side * max[1]),
      radius: 0.1,
      times: 1,
    }));
    await setting({ frequency: 10, localRefinements })(app);
    await expect.poll(() => app.session.state.jobForecast.status).toBe('ready');
    return app.session.state.jobForecast.forecast.unknowns;
  };
  const given = await unknownsWith([1]);
  expect(given).toBeGreaterThan(await unknownsWith([]));
  expect(await unknownsWith([-1])).toBe(given);
});

it.runIf(isLong)(
  'factors a lone sheet with the thickness that the command line gives it',
  async () => {
    const app = start();
    await giving('openFile', 'plate.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n')(app);
    await setting({ frequency: 10, order: 1, accuracy: 0.3 })(app);
    await app.factor();
    expect(app.session.state).toMatchObject({
      body: { options: { thicken: 'auto' } },
      factorization: { isOutOfDate: false },
    });
  },
);

it('says why a run starts again', () => {
  const run = new Run(1, { peakBytes: 1, factorBytes: 1, seconds: 1 }, () => undefined);
  const { onPlan, onProgress } = run.options;
  onPlan({ levels: [] });
  onProgress({ phase: 'refine', fraction: 1 });
  expect(run.state.again).toBeUndefined();
  onProgress({ phase: 'prepare', fraction: 0 });
  onPlan({ levels: [] });
  expect(run.state.again).toMatch(/missed the accuracy/);
});

it('refuses an upload by its name alone', async () => {
  const { session, folder, ask } = start();
  const path = join(folder, 'broken.echolu');
  writeFileSync(path, 'not a project');
  const token = session.grant({ path, use: 'read', isUpload: true });
  await expect(ask('openFile', { token })).rejects.toThrow(/^[^/]*broken\.echolu[^/]*$/);
});
