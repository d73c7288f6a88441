import { expect, test } from 'vitest';
import { facetsOf } from '../../geometry/facets.js';
import { RayCaster } from '../../geometry/ray-caster.js';
import { seededRandom } from '../../common/random.js';
import { normalize } from '../../geometry/vector.js';
import { icosphere } from '../support/mesh-generators.js';

test('a ray meets a facet only within its edges and its reach', () => {
  const caster = new RayCaster(Float64Array.of(0, 0, 0, 2, 0, 0, 0, 1, 0));
  expect(caster.hits([1.2, 0.2, 3], [0, 0, -2])).toEqual([{ facet: 0, distance: 1.5 }]);
  expect(caster.hits([1.2, 0.6, 3], [0, 0, -2])).toEqual([]);
  expect(caster.hits([1.2, 0.2, 3], [0, 0, 2])).toEqual([]);
  expect(caster.hits([1.2, 0.2, 3], [0, 0, -2], 1)).toEqual([]);
});

test('every ray from the centre of a sphere leaves it once, at the radius', () => {
  const caster = new RayCaster(facetsOf(icosphere(1, 8), 1).corners);
  const random = seededRandom(2);
  for (let ray = 0; ray < 200; ray++) {
    const hits = caster.hits(
      [0, 0, 0],
      normalize([random() - 0.5, random() - 0.5, random() - 0.5]),
    );
    expect(hits).toHaveLength(1);
    expect(hits[0].distance).toBeCloseTo(1, 2);
  }
});
