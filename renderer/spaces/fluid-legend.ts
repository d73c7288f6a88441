import { partsOf } from '../../main/contract/boundary-text.js';
import type { ListedSpace } from '../../main/contract/space-text.js';

const PLAIN = {
  medium: { colour: '#7db8ea', label: 'Medium' },
  solid: { colour: '#7b8794', label: 'Solid' },
};
const FLUID_COLOURS = ['#edc949', '#59a14f', '#af7aa1', '#f28e2c', '#9c755f', '#e15759'];

export interface FluidLegend {
  entries: { colour: string; label: string }[];
  /** Undefined for an outside that sound does not reach. */
  entryOfSpace: (number | undefined)[];
}

/** One entry for each different fluid, which names the spaces that hold it. */
export function fluidLegend(spaces: ListedSpace[]): FluidLegend {
  const fluids: { key: string; colour: string; label: string; places: string[] }[] = [];
  let others = 0;
  const entryOfSpace = spaces.map(({ fluid }, space) => {
    if (space === 0 && fluid === 'solid') return undefined;
    const key = JSON.stringify(fluid);
    if (!fluids.some((each) => each.key === key)) {
      const look =
        fluid === 'medium' || fluid === 'solid'
          ? PLAIN[fluid]
          : {
              colour: FLUID_COLOURS[others++ % FLUID_COLOURS.length],
              label: partsOf(fluid).kind.noun.replace(/^./, (first) => first.toUpperCase()),
            };
      fluids.push({ key, ...look, places: [] });
    }
    const entry = fluids.findIndex((each) => each.key === key);
    fluids[entry].places.push(space === 0 ? 'outside' : String(space));
    return entry;
  });
  const entries = fluids.map(({ colour, label, places }) => ({
    colour,
    label: `${label} (${places.join(', ')})`,
  }));
  return { entries, entryOfSpace };
}
