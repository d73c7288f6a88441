import { describe, expect, it } from 'vitest';
import { remedyOf, type Reading } from '../../../common/input-error.js';
import { bodyFromMesh } from '../../../geometry/body.js';
import { keepTriangles } from '../../../geometry/edit-mesh.js';
import type { Body, Mesh } from '../../../geometry/mesh.js';
import { mirrorBody } from '../../../geometry/planes/mirror.js';
import { splitMesh } from '../../../geometry/planes/split-mesh.js';
import { mendBody } from '../../../geometry/repair/mend.js';
import { omitRegions } from '../../../geometry/repair/omit.js';
import { optionsOf } from '../../../main/frontends/cli/remedy-text.js';
import { requireSound } from '../../../solver/layout/advice.js';
import { layoutOf, type LayoutSettings } from '../../../solver/layout/layout.js';
import { boxMesh, joinMeshes, mapMesh, translateMesh } from '../../support/mesh-generators.js';
import { squareProfile, type Ring } from '../../support/square-profile.js';

const bodyOf = (mesh: Mesh): Body => bodyFromMesh('body', mesh);
const quarterOf = (mesh: Mesh): Mesh =>
  [0, 1].reduce((part, axis) => splitMesh(part, { axis, offset: 0, sign: 1 }).front, mesh);
const unnamed = (mesh: Mesh): Mesh => ({
  ...mesh,
  regions: mesh.regions.map(() => 0),
  regionNames: ['surface'],
});

async function adviceOn(body: Body, settings: Partial<LayoutSettings> = {}): Promise<string[]> {
  const readings = await requireSound(body, { boundary: 'rigid', ...settings }).then(
    () => expect.unreachable('The body was accepted'),
    (error: unknown): Reading[] => {
      const remedy = remedyOf(error);
      return remedy?.setting === 'body' ? remedy.readings : [];
    },
  );
  return readings.map(optionsOf);
}

/** A box of 0.2 m with its front in z = 0, up to the edge of the driver. */
const shell: Ring[] = [
  [0, -0.2],
  [0.1, -0.2, 'box'],
  [0.1, 0, 'box'],
  [0.06, 0, 'front'],
];
const cabinet = squareProfile([...shell, [0, 0, 'driver']]);
const throat: Ring[] = [
  [0.01, -0.08, 'horn'],
  [0, -0.08, 'driver'],
];
const horn = translateMesh(squareProfile([[0.06, 0], ...throat]), [0, 0, 0.08]);
const housing = squareProfile([
  [0.1, 0],
  [0.1, 0.2, 'sides'],
  [0, 0.2, 'top'],
]);
const withInterface = squareProfile(
  [...shell, ...throat],
  [
    [0.06, 0],
    [0, 0, 'mouth piece'],
  ],
);
const ground = [{ axis: 'z', offset: 0, side: 'above', condition: 'rigid' } as const];

describe('advice on an open mesh', () => {
  it.each([
    ['named', quarterOf(cabinet)],
    ['unnamed', unnamed(quarterOf(cabinet))],
  ])('takes no %s front for a mirror', async (_, mesh) => {
    const advice = await adviceOn(bodyOf(mesh));
    expect(advice[0]).toBe('--mirror x,y');
    expect(advice.join()).not.toContain('x,y,z');
  });

  it('fills a cut-out, in a whole body or in a part', async () => {
    const open = unnamed(squareProfile(shell));
    expect(await adviceOn(bodyOf(open))).toEqual(['--fill-holes']);
    expect(await adviceOn(bodyOf(quarterOf(open)))).toEqual(['--mirror x,y --fill-holes']);
  });

  it('sets a horn in a baffle, with or without a flange, along any axis', async () => {
    expect((await adviceOn(bodyOf(horn)))[0]).toBe('--baffle z=0.08');
    const flanged = squareProfile([[0.1, 0], [0.06, 0, 'flange'], ...throat]);
    expect((await adviceOn(bodyOf(flanged)))[0]).toBe('--baffle z=0');
    const part = quarterOf(squareProfile([[0.06, 0], ...throat]));
    const alongX = mapMesh(part, ([x, y, z]) => [z, x, y]);
    expect((await adviceOn(bodyOf(alongX)))[0]).toBe('--mirror y,z --baffle x=0');
  });

  it('offers a mirror and a floor where either may be meant', async () => {
    expect((await adviceOn(bodyOf(housing))).slice(0, 2)).toEqual(['--mirror z', '--ground 0']);
    const lowered = translateMesh(housing, [0, 0, -0.35]);
    expect((await adviceOn(bodyOf(lowered)))[0]).toBe('--ground -0.35');
  });

  it('builds on the options that were given', async () => {
    const part = bodyOf(quarterOf(housing));
    expect((await adviceOn(part, { planes: ground }))[0]).toBe('--mirror x,y');
    const half = mirrorBody(bodyOf(quarterOf(cabinet)), ['x'], false);
    half.report.mirrors = ['x'];
    expect((await adviceOn(half))[0]).toBe('--mirror x,y');
    expect(await adviceOn(bodyOf(horn), { baffle: { axis: 'z', offset: 0 } })).toContain(
      '--baffle z=0.08',
    );
  });

  it('takes an interface for a wall, and says so, unless it is open or left out', () => {
    const warningsWith = (...regionBoundaries) =>
      layoutOf(bodyOf(withInterface), { boundary: 'rigid', regionBoundaries }).warnings.join();
    expect(warningsWith()).toMatch(/"mouth piece" spans an opening.*make it open/);
    expect(warningsWith({ region: 'mouth piece', boundary: 'open' })).toBe('');
    // The box, less the frustum of a pyramid.
    const volume = 0.2 ** 3 - (0.08 / 3) * (0.12 ** 2 + 0.12 * 0.02 + 0.02 ** 2);
    expect(omitRegions(bodyOf(withInterface), ['mouth piece']).report.volume).toBeCloseTo(
      volume,
      9,
    );
  });

  it('unites solids, but not where one holds a fluid', async () => {
    const pair = joinMeshes(boxMesh(1), translateMesh(boxMesh(1), [0.5, 0.3, 0.2]));
    const regions = pair.regions.map((_, face) => Number(face >= 12));
    const body = bodyOf({ ...pair, regions, regionNames: ['wall', 'wool'] });
    expect(await adviceOn(body)).toEqual(['--unite']);
    const regionBoundaries = [{ region: 'wool', boundary: { porous: { resistivity: 5000 } } }];
    await expect(requireSound(body, { boundary: 'rigid', regionBoundaries })).rejects.toMatchObject(
      {
        message: expect.stringMatching(/cross.* at \(/),
        remedy: undefined,
      },
    );
  });
});

describe('a region that an option removes', () => {
  const warningsOf = (body: Body): string => layoutOf(body, { boundary: 'rigid' }).warnings.join();

  it('is named when it lies in a mirror', () => {
    const body = mirrorBody(bodyOf(quarterOf(cabinet)), ['x', 'y', 'z'], false);
    expect(warningsOf(body)).toMatch(/mirroring removed.*"front", "driver"/);
  });

  it('is named when a union buries it', async () => {
    const body = await mendBody(bodyOf(withInterface), { unite: true });
    expect(warningsOf(body)).toMatch(/Uniting.*"horn", "driver"/);
  });

  it('is named when it lies in the ground', () => {
    const turned = mapMesh(cabinet, ([x, y, z]) => [x, y, -z]);
    const { notes } = layoutOf(bodyOf(turned), { boundary: 'rigid', planes: ground });
    expect(notes.join()).toMatch(/"driver" lies in or beyond a plane/);
  });

  it('is no warning where the user left it out, or it has no name', () => {
    expect(warningsOf(omitRegions(bodyOf(withInterface), ['mouth piece']))).toBe('');
    const capped = bodyOf(keepTriangles(translateMesh(boxMesh(1), [0.5, 0, 0]), () => true));
    expect(warningsOf(mirrorBody(capped, ['x'], false))).toBe('');
  });
});
