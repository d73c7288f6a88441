// The materials that a body's file states, as boundary conditions.
import type { Body, StatedMaterial } from '../../geometry/mesh.js';
import type { Medium, Settings } from '../../solver/settings.js';

type Entries = NonNullable<Settings['regionBoundaries']>;

/** A contrast counts from the fluid around its region: the medium, or the body that it lies in. */
export function statedBoundaries({ report }: Pick<Body, 'report'>, medium: Medium): Entries {
  const { materials = [], nesting = [] } = report;
  const around = (region: string): Medium => {
    const shell = nesting.find(({ regions }) => regions.includes(region));
    const outer = shell?.inside === undefined ? [] : nesting[shell.inside].regions;
    const stated = materials.find((each) => outer.includes(each.region));
    return (stated && fluidOf(stated, outer[0])) ?? medium;
  };
  const fluidOf = ({ material }: StatedMaterial, region: string): Medium | undefined => {
    if (typeof material === 'string' || 'lacks' in material) return undefined;
    const { density, soundSpeed, isContrast } = material;
    const base = isContrast ? around(region) : { density: 1, soundSpeed: 1 };
    const product = (a: number, b: number): number => Number((a * b).toPrecision(12));
    return {
      soundSpeed: product(soundSpeed, base.soundSpeed),
      density: product(density, base.density),
    };
  };
  return materials.flatMap((stated): Entries => {
    const { region, material } = stated;
    if (typeof material === 'string') return [{ region, boundary: material }];
    const fluid = fluidOf(stated, region);
    return fluid ? [{ region, boundary: { fluid } }] : [];
  });
}
