import { AXES } from '../../../geometry/planes/half-space.js';
import { withRegions } from '../../contract/region-groups.js';
import { shownSpaces } from '../../study/shown-spaces.js';
import type { Handlers } from './handler.js';

export const spaceHandlers = {
  getSpaces(bench) {
    const body = bench.requireBody();
    return shownSpaces(bench.errands, body, withRegions(body, bench.work.settings));
  },

  getSpaceCut(bench, { axis, offset }) {
    const body = bench.requireBody();
    const settings = withRegions(body, bench.work.settings);
    return bench.errands.spaceCut(body, settings, AXES.indexOf(axis), offset);
  },
} satisfies Partial<Handlers>;
