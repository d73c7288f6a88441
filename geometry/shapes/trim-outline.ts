// Outlines are traced apart, so a bladder or a bone may reach through the skin. This cuts it back.
import { profileOf, type Profile, type Station } from './outline.js';

/** Places along an outline, and round each section, at which it is compared with the skin. */
const [ALONG, AROUND] = [400, 72];
/** Stations that a trim may add, over the whole length. */
const MOST_ADDED = 24;
const BISECTIONS = 20;

/** How far out a section reaches in the skin's: 1 where they touch. */
function reachOf({ x, width, upper, lower, side = 0 }: Station, skin: Profile): number {
  const outer = skin.at(x);
  if (x <= skin.start || x >= skin.end || outer.width <= 0 || outer.upper <= outer.lower)
    return Infinity;
  let most = 0;
  for (let step = 0; step < AROUND; step++) {
    const angle = (2 * Math.PI * step) / AROUND;
    const across = 2 * (side - outer.side) + width * Math.cos(angle);
    const up = upper + lower - outer.upper - outer.lower + (upper - lower) * Math.sin(angle);
    most = Math.max(most, Math.hypot(across / outer.width, up / (outer.upper - outer.lower)));
  }
  return most;
}

function samplesOf({ start, end, at }: Profile): Station[] {
  return Array.from({ length: ALONG + 1 }, (_, step) => at(start + ((end - start) * step) / ALONG));
}

/** The place where an outline reaches furthest out in the skin, with 1 for the skin itself. */
export function furthestReach(inner: Profile, skin: Profile): { x: number; reach: number } {
  return samplesOf(inner)
    .map((station) => ({ x: station.x, reach: reachOf(station, skin) }))
    .reduce((worst, each) => (each.reach > worst.reach ? each : worst));
}

export function volumeOf(profile: Profile): number {
  const areas = samplesOf(profile).map(({ width, upper, lower }) => width * (upper - lower));
  return ((Math.PI / 4) * areas.reduce((a, b) => a + b) * (profile.end - profile.start)) / ALONG;
}

/** With each section cut back to this share of the skin's. Undefined if nothing is left. */
export function trimmed(inner: Profile, skin: Profile, share: number): Profile | undefined {
  // The tips keep the same share of the skin's greatest half width from its ends.
  const margin = ((1 - share) * Math.max(...skin.stations.map(({ width }) => width))) / 2;
  const [start, end] = [
    Math.max(inner.start, skin.start + margin),
    Math.min(inner.end, skin.end - margin),
  ];
  if (!(start < end)) return undefined;
  const step = (end - start) / MOST_ADDED;
  const places = [
    start,
    ...inner.stations.map(({ x }) => x).filter((x) => x > start && x < end),
    end,
  ];
  const isOut = (x: number): boolean => reachOf(inner.at(x), skin) > share;
  const candidates = [
    ...skin.stations.map(({ x }) => x).filter((x) => x > start && x < end),
    ...Array.from({ length: MOST_ADDED - 1 }, (_, at) => start + (at + 1) * step),
  ];
  for (const x of candidates)
    if (
      [x - step, x, x + step].some((near) => near >= start && near <= end && isOut(near)) &&
      places.every((place) => Math.abs(place - x) > step / 3)
    )
      places.push(x);
  const stations = places
    .sort((a, b) => a - b)
    .map((x, at) => {
      const isEnd = at === 0 || at === places.length - 1;
      return fitted(inner.at(x), skin, share, isEnd);
    });
  // Where the cut parts it, the longest piece is kept.
  let [best, from] = [stations.slice(0, 0), 0];
  const span = (run: Station[]): number => (run.at(-1)?.x ?? 0) - (run.at(0)?.x ?? 0);
  stations.forEach(({ width, upper, lower }, at) => {
    if (width > 0 && upper > lower) return;
    const run = stations.slice(from, at + 1);
    if (run.length > 2 && span(run) > span(best)) best = run;
    from = at;
  });
  return best.length > 0 ? profileOf(best) : undefined;
}

/** The upper and the lower curve are cut first, and then the width. A tip is only moved inside. */
function fitted(station: Station, skin: Profile, share: number, isTip: boolean): Station {
  const outer = skin.at(station.x);
  const within = (value: number, middle: number, half: number): number =>
    Math.min(Math.max(value, middle - half), middle + half);
  const side = within(station.side ?? 0, outer.side, (share * share * outer.width) / 2);
  const offset = outer.width > 0 ? (2 * (side - outer.side)) / outer.width : 0;
  // A little more is taken off the height, which leaves room for the width.
  const half = (0.98 * Math.sqrt(share ** 2 - offset ** 2) * (outer.upper - outer.lower)) / 2;
  const [upper, lower] = [station.upper, station.lower].map((z) =>
    within(z, (outer.upper + outer.lower) / 2, half),
  );
  const middle = (upper + lower) / 2;
  if (isTip || upper <= lower)
    return { x: station.x, side, width: 0, upper: middle, lower: middle };
  const cut = { ...station, side, upper, lower };
  if (reachOf(cut, skin) <= share) return cut;
  let [fits, fails] = [0, station.width];
  for (let pass = 0; pass < BISECTIONS; pass++) {
    const width = (fits + fails) / 2;
    if (reachOf({ ...cut, width }, skin) <= share) fits = width;
    else fails = width;
  }
  return { ...cut, width: fits };
}
