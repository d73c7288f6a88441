import { AXES } from '../../../geometry/planes/half-space.js';
import { partsOf } from '../../contract/boundary-text.js';
import { withRegions } from '../../contract/region-groups.js';
import { shownSpaces } from '../../study/shown-spaces.js';
import type { Handlers } from './handler.js';

export const spaceHandlers = {
  async getSpaces(bench) {
    const body = bench.requireBody();
    const settings = withRegions(body, bench.work.settings);
    const hasShell = [settings, ...(settings.regionBoundaries ?? [])].some(
      ({ boundary }) => partsOf(boundary).kind.name === 'shell',
    );
    if (!hasShell) return shownSpaces(bench.errands, body, settings);
    // Even the one space of a plain shell is listed, so that it can be flooded.
    await bench.errands.requireSound(body, settings);
    return bench.errands.spaces(body, settings);
  },

  getSpaceCut(bench, { axis, offset }) {
    const body = bench.requireBody();
    const settings = withRegions(body, bench.work.settings);
    return bench.errands.spaceCut(body, settings, AXES.indexOf(axis), offset);
  },
} satisfies Partial<Handlers>;
