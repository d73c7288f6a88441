import { describe, expect, it } from 'vitest';
import { boundaryKinds, boundaryText, partsOf } from '../../../main/contract/boundary-text.js';
import { boundarySchema } from '../../../main/contract/factorization.js';
import { BOUNDARY_FORMS, typedBoundaryText } from '../../../main/contract/material-values.js';
import { isFilling } from '../../../solver/equation/conditions.js';

const sound = { frequency: 500, wavenumber: 9.16, density: 1.2, soundSpeed: 343 };

describe.each(boundaryKinds.filter(({ start }) => start))('the boundary $name', (kind) => {
  const boundary = kind.start;
  const { value } = partsOf(boundary);
  const numbers = kind.fields.flatMap(({ key }) => (key ? value[key] : value) ?? []);
  const text = numbers.length > 0 ? `${kind.name}:${numbers.join()}` : kind.name;

  it('is taken by the schema, the help and the typed text', () => {
    expect(partsOf(boundarySchema.parse(boundary)).kind).toBe(kind);
    expect(BOUNDARY_FORMS).toContain(kind.name);
    expect(typedBoundaryText.parse(`lid=${text}`)).toEqual({
      region: 'lid',
      boundary,
    });
    expect(boundaryText(boundary)).not.toMatch(/undefined|NaN/);
  });

  it('says whether it holds a fluid', () => {
    expect(isFilling(kind.conditionAt(boundary, sound))).toBe(!!kind.holdsFluid);
  });

  it('refuses too many numbers', () => {
    expect(typedBoundaryText.safeParse(`${kind.name}:1,2,3,4`).success).toBe(false);
  });
});

it('finds the kind of a table behind its options', () => {
  const table = [{ frequency: 100, re: 400, im: 0 }];
  expect(boundaryText({ inRayls: true, table })).toMatch(/^impedance table .* in Pa·s\/m$/);
});
