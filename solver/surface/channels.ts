// The model of wall losses holds where a channel is several boundary layers wide.
import { formatLength } from '../../geometry/format-length.js';
import { placeText } from '../../geometry/planes/half-space.js';
import type { Vector } from '../../geometry/vector.js';
import type { Filling } from '../equation/conditions.js';
import { isDoubled } from '../layout/arrangement.js';
import type { Layout } from '../layout/layout.js';
import { Clearance } from './clearance.js';
import { DraftSampler, type Draft } from './draft.js';
import { subdivide, triangleCorners } from './subdivide.js';

const MOST_SAMPLES = 4000;
const MIDDLE: Vector = [1 / 3, 1 / 3, 1 / 3];
/** Between plates this many viscous layers apart, the model errs by a tenth of the attenuation. */
const FEWEST_LAYERS = 10;

export interface Channel {
  /** In metres. */
  width: number;
  place: Vector;
  domain: number;
}

export function narrowestChannel(layout: Layout): Channel | undefined {
  const {
    body: { mesh },
    zones,
    spaces,
  } = layout;
  const [clearance, sampler] = [new Clearance(mesh, layout), new DraftSampler(mesh)];
  const walls = [...mesh.regions.keys()].filter((face) => {
    const zone = mesh.regions[face];
    return isDoubled(zones, zone) && zones[zone].back === undefined;
  });
  let narrowest: Channel | undefined;
  for (let at = 0; at < walls.length; at += Math.ceil(walls.length / MOST_SAMPLES)) {
    const triangle = walls[at];
    const draft: Draft = {
      triangle,
      piece: subdivide(triangleCorners(mesh, triangle), Infinity)[0],
      order: 1,
    };
    const width = clearance.at(draft, MIDDLE, 'fluid', narrowest?.width ?? Infinity);
    if (width < (narrowest?.width ?? Infinity))
      narrowest = {
        width,
        place: sampler.at(draft, MIDDLE).point,
        domain: spaces[zones[mesh.regions[triangle]].front],
      };
  }
  return narrowest;
}

export function channelWarnings(
  channel: Channel | undefined,
  fillings: Filling[],
  frequency: number,
): string[] {
  const viscous = channel && fillings[channel.domain].layers?.viscous;
  if (!viscous || channel.width >= FEWEST_LAYERS * viscous) return [];
  // A layer thins with the root of the frequency.
  const lowest = frequency * ((FEWEST_LAYERS * viscous) / channel.width) ** 2;
  return [
    `The channel at ${placeText(channel.place)} is ${formatLength(channel.width)} wide. Below ${Number(lowest.toPrecision(2))} Hz that is too narrow for the model of wall losses, which needs ${FEWEST_LAYERS} boundary layers.`,
  ];
}
