import { expect, it } from 'vitest';
import { bodyFromMesh } from '../../../geometry/body.js';
import { splitMesh } from '../../../geometry/planes/split-mesh.js';
import { axisNotes, orientationOf, toward } from '../../../main/observables/orientation.js';
import { blockBody } from '../../support/block-bodies.js';
import { translateMesh } from '../../support/mesh-generators.js';
import { settingsAt } from '../../support/settings.js';

const lines = [0, 1, 2, 3, 4, 5];

/** A box of five cells each way, with some cells in the region "driver". */
function box(isDriver: (...cell: number[]) => boolean, isHollow = at()) {
  return blockBody('box', [lines, lines, lines], (...cell) =>
    isHollow(...cell) ? undefined : isDriver(...cell) ? 'driver' : 'wall',
  );
}
const at =
  (...places: string[]) =>
  (...cell: number[]) =>
    places.includes(cell.join(''));

const normal = {
  kind: 'vibration',
  velocities: [{ region: 'driver', velocity: { re: -1, im: 0 } }],
};
const piston = (velocity: number[]) => ({
  kind: 'vibration',
  velocities: [],
  pistons: [{ region: 'driver', velocity }],
});

function noteOn(body, excitation = normal, result = {}, changes = {}): string {
  const questions = [{ excitation, result: { kind: 'cta2034', ...result }, convention: 'physics' }];
  return axisNotes({ body, settings: settingsAt(1, 'rigid', changes), questions }).join();
}

it.each([
  ['+z', '224'],
  ['-x', '022'],
  ['-y', '202'],
])('faces %s with its driver, whichever way that moves at first', (way, cell) => {
  for (const excitation of [normal, piston([-1, -1, -1])])
    expect(noteOn(box(at(cell)), excitation)).toContain(`The axis is ${way}, the way that`);
});

it("faces the way of a horn's throat, and of the open side of a cone in a vented box", () => {
  expect(noteOn(box(at('212'), at('222', '232', '242')))).toContain('The axis is +y');
  const cavity = (...cell: number[]) =>
    cell.every((index) => index > 0 && index < 4) || at('110')(...cell);
  expect(noteOn(box(at('422'), cavity), piston([1, 0, 0]))).toContain('The axis is +x');
});

it('faces the way of the loud part of a file of velocities', () => {
  const places = [0.5, 1.5, 2.5, 3.5, 4.5].flatMap((x) =>
    [0.5, 1.5, 2.5, 3.5, 4.5].flatMap((z) => [0, 5].map((y) => [x, y, z])),
  );
  const field = {
    file: 'a.csv',
    note: '',
    points: Float64Array.from(places.flat()),
    frequencies: Float64Array.of(100),
    components: 1,
    values: Float64Array.from(places.flatMap(([, y]) => [y ? 0.01 : 1, 0])),
  };
  expect(noteOn(box(at()), { kind: 'vibration', velocities: [], field })).toContain('axis is -y');
});

it('asks for the axis where the drivers face no one way, or face the ground', () => {
  for (const body of [box(at('022', '422')), box(at('422', '242')), box(() => true)]) {
    expect(() => noteOn(body)).toThrow(/no one way/);
    expect(noteOn(body, normal, { axis: { azimuth: 90, elevation: 0 } })).toContain('+y, as given');
    expect(noteOn(body, normal, { kind: 'power' })).toBe('');
  }
  const planes = [{ axis: 'z', offset: -1, side: 'above', condition: 'rigid' }];
  expect(() => noteOn(box(at('220')), normal, {}, { planes })).toThrow(/face the plane z = -1/);
});

it('follows a driver that a wall cuts, and into the recess of a baffle', () => {
  const whole = box(at('224'));
  const centred = translateMesh(whole.mesh, [-2.5, -2.5, -5]);
  const half = splitMesh(centred, { axis: 1, offset: 0, sign: 1 }).front;
  const planes = [{ axis: 'y', offset: 0, side: 'above', condition: 'rigid' }];
  expect(noteOn(bodyFromMesh('half', half), normal, {}, { planes })).toContain('axis is +z');
  const tube = translateMesh(box((x) => x === 0).mesh, [-4.5, 0, 0]);
  const recess = splitMesh(tube, { axis: 0, offset: 0, sign: -1 }).front;
  const baffle = { axis: 'x', offset: 0 };
  expect(noteOn(bodyFromMesh('recess', recess), normal, {}, { baffle })).toContain(
    'axis is +x, the way that the driven',
  );
});

it('turns the two planes with the way that is up', () => {
  const body = box(at('224'));
  const orientation = orientationOf(
    { body, settings: settingsAt(1, 'rigid') },
    { excitation: normal, result: { kind: 'beamwidth', up: 'y' }, convention: 'physics' },
  );
  const way = (azimuth: number, elevation: number) =>
    toward(orientation, { azimuth, elevation }).map((part) => Math.round(part) + 0);
  expect([way(0, 0), way(90, 0), way(0, 90)].flat()).toEqual([0, 0, 1, 1, 0, 0, 0, 1, 0]);
  expect(() => noteOn(body, normal, { up: 'z' })).toThrow(/z cannot be up/);
});
