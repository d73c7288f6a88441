// The materials that a body's file states, as boundary conditions.
import type { Body, StatedMaterial } from '../../geometry/mesh.js';
import type { Boundary, Medium, Settings } from '../../solver/settings.js';

type Entries = NonNullable<Settings['regionBoundaries']>;

/** A contrast counts from the fluid around its region: the medium, or the body that it lies in. */
export function statedBoundaries({ report }: Pick<Body, 'report'>, medium: Medium): Entries {
  const { materials = [], nesting = [] } = report;
  const around = (region: string): Medium => {
    const shell = nesting.find(({ regions }) => regions.includes(region));
    const outer = shell?.inside === undefined ? [] : nesting[shell.inside].regions;
    const stated = materials.find((each) => outer.includes(each.region));
    const boundary = stated && boundaryOf(stated, outer[0]);
    return typeof boundary === 'object' && 'fluid' in boundary ? boundary.fluid : medium;
  };
  const boundaryOf = ({ material }: StatedMaterial, region: string): Boundary | undefined => {
    if (typeof material === 'string') return material;
    if ('lacks' in material) return undefined;
    const { density, soundSpeed, isContrast } = material;
    const base = isContrast ? around(region) : { density: 1, soundSpeed: 1 };
    const product = (a: number, b: number): number => Number((a * b).toPrecision(12));
    return {
      fluid: {
        soundSpeed: product(soundSpeed, base.soundSpeed),
        density: product(density, base.density),
      },
    };
  };
  return materials.flatMap((stated) => {
    const boundary = boundaryOf(stated, stated.region);
    return boundary ? { region: stated.region, boundary } : [];
  });
}
