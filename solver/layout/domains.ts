// Each domain has a kernel of its own. Spaces of one fluid may share one, unless they share a face.
import { neighboursOf, OPEN_SPACE } from '../../geometry/spaces/spaces.js';
import type { Arrangement } from './arrangement.js';
import type { FilledSpaces } from './filled-spaces.js';
import { fluidKey, MEDIUM } from './fluids.js';

/** Up to this many, each space of an assembly has its own, so that no kernel reaches through a thin wall. */
const MOST_UNSHARED = 8;

/** `numbers` has, for each space that sound reaches, its place in the arrangement. */
export function domainsFor(
  { spaces: all, sides, fillers: ofSpace, materials }: FilledSpaces,
  isInAssembly: (space: number) => boolean,
): Pick<Arrangement, 'spaces' | 'fillers'> & { numbers: Map<number, number> } {
  const neighbours = neighboursOf(all.length, sides);
  const wet = [...all.keys()]
    .filter((space) => ofSpace[space] !== undefined)
    .sort((a, b) => all[a].depth - all[b].depth);
  // The first domain is the medium's.
  const first = wet.findIndex((space) => ofSpace[space] === MEDIUM);
  wet.unshift(...wet.splice(first, 1));
  const [fillers, keys]: [number[], string[]] = [[], []];
  const domainOf = new Map<number, number>();
  for (const space of wet) {
    const filler = ofSpace[space] ?? MEDIUM;
    // Between spaces of one depth there is nothing enclosed that could resonate.
    const key = `${filler === MEDIUM ? '' : fluidKey(materials.boundaries[filler])} ${all[space].depth}`;
    const taken = new Set([...neighbours[space]].map((other) => domainOf.get(other)));
    const isAlone = space === OPEN_SPACE || (isInAssembly(space) && keys.length < MOST_UNSHARED);
    const shared = isAlone
      ? -1
      : keys.findIndex((each, domain) => each === key && !taken.has(domain));
    if (shared < 0) fillers.push(filler);
    domainOf.set(space, shared < 0 ? keys.push(key) - 1 : shared);
  }
  return {
    spaces: [...domainOf.values()],
    fillers,
    numbers: new Map(wet.map((space, number) => [space, number])),
  };
}
