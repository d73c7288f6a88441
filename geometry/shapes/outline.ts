// A smooth closed body with elliptical sections, from its outline as seen from the side and above.
import type { Mesh } from '../mesh.js';
import type { Vector } from '../vector.js';
import { gridCharts, sampled, type Chart } from './shape.js';
import { weld } from '../repair/weld.js';
import { countUpTo } from '../../common/sorted.js';
import { looseTriangles } from '../curved-triangle.js';

const DEGREE = 5;
const AROUND = 8;
const MOST_RINGS = 48;
/** A blunt end gets a cap this many times its least half width long. */
const CAP_SHARE = 0.5;
/** Stations that are closer than this share of the length are averaged, since they are pixels. */
const CLOSEST_SHARE = 1 / 32;

export interface Station {
  x: number;
  width: number;
  upper: number;
  lower: number;
  /** The y of its centre, if that is not 0. */
  side?: number;
}

type Curve = (x: number) => number;

/** The smooth curves through an outline's stations, from tip to tip. */
export interface Profile {
  stations: Station[];
  start: number;
  end: number;
  at: (x: number) => Required<Station>;
}

/** The stations rise in x. Only the first and the last may have no area. */
export function profileOf(given: Station[]): Profile {
  const stations = withTips(thinned(given));
  const along = stations.map(({ x }) => x);
  const curveOf = (valueOf: (station: Station) => number): Curve =>
    monotoneCubic(along, stations.map(valueOf));
  // The squares of the half axes go linearly to zero at a rounded tip, so they are interpolated.
  const [broad, tall] = [
    curveOf(({ width }) => (width / 2) ** 2),
    curveOf(({ upper, lower }) => ((upper - lower) / 2) ** 2),
  ];
  const middle = curveOf(({ upper, lower }) => (upper + lower) / 2);
  const side = curveOf((station) => station.side ?? 0);
  const at = (x: number): Required<Station> => {
    const [across, up] = [broad(x), tall(x)].map((square) => Math.sqrt(Math.max(square, 0)));
    return { x, side: side(x), width: 2 * across, upper: middle(x) + up, lower: middle(x) - up };
  };
  return { stations, start: along[0], end: along[along.length - 1], at };
}

export function outlineMesh(profile: Profile, region: number, regionNames: string[]): Mesh {
  const { stations, start, end } = profile;
  const along = stations.map(({ x }) => x);
  const girth = Math.max(
    ...stations.map(
      ({ width, upper, lower }) => (Math.PI * Math.hypot(width, upper - lower)) / Math.SQRT2,
    ),
  );
  const slices = Math.max((AROUND * (end - start)) / girth / 1.2, 3) / (end - start);
  // Rings lie on the stations, where the curves change their cubics.
  const rings = along.flatMap((x, at) => {
    const count =
      at === 0
        ? 1
        : Math.ceil((x - along[at - 1]) * Math.min(slices, MOST_RINGS / (end - start)) - 0.2) || 1;
    return Array.from({ length: count }, (_, step) =>
      at === 0 ? x : x - ((count - 1 - step) * (x - along[at - 1])) / count,
    );
  });
  const placeAt = (x: number, turn: number): Vector => {
    const { side, width, upper, lower } = profile.at(x);
    const angle = 2 * Math.PI * (turn % 1);
    return [
      x,
      side + (width / 2) * Math.cos(angle),
      (upper + lower + (upper - lower) * Math.sin(angle)) / 2,
    ];
  };
  const charts = rings.slice(1).flatMap((to, ring): Chart[] => {
    const from = rings[ring];
    if (ring > 0 && to < end)
      return gridCharts(AROUND, 1, (turn, share) => placeAt(from + share * (to - from), turn));
    const [tip, rim] = ring === 0 ? [from, to] : [to, from];
    // A sector of a disk, with x going as the square of the radius.
    return Array.from({ length: AROUND }, (_, sector): Chart => (first, second) => {
      const [u, v] = ring === 0 ? [second, first] : [first, second];
      const sweep = (2 * Math.PI) / AROUND;
      const arc = u + v > 0 ? (v / (u + v)) * sweep : 0;
      const chord = [u + v * Math.cos(sweep), v * Math.sin(sweep)];
      const [a, b] = [Math.cos(arc), Math.sin(arc)].map(
        (part, axis) => chord[axis] + (u + v) * ((u + v) * part - chord[axis]),
      );
      return placeAt(
        tip + (a * a + b * b) * (rim - tip),
        (sector + Math.atan2(b, a) / sweep) / AROUND,
      );
    });
  });
  const regions = new Uint32Array(charts.length).fill(region);
  return weld(looseTriangles(sampled(charts, DEGREE), regions, regionNames));
}

function thinned(stations: Station[]): Station[] {
  const [first, last] = [stations[0], stations[stations.length - 1]];
  const step = CLOSEST_SHARE * (last.x - first.x);
  if (stations.length <= 2 / CLOSEST_SHARE) return stations;
  const groups = Array.from({ length: 1 / CLOSEST_SHARE - 1 }, (_, at) =>
    stations.filter(({ x }) => Math.round((x - first.x) / step) === at + 1),
  );
  const means = groups
    .filter(({ length }) => length > 0)
    .map((group) => {
      const mean = (key: keyof Station): number =>
        group.reduce((sum, station) => sum + (station[key] ?? 0), 0) / group.length;
      return {
        x: mean('x'),
        side: mean('side'),
        width: mean('width'),
        upper: mean('upper'),
        lower: mean('lower'),
      };
    });
  return [first, ...means, last];
}

function withTips(stations: Station[]): Station[] {
  const closed = (station: Station, way: number): Station[] => {
    const { x, width, upper, lower } = station;
    const [least, middle] = [Math.min(width, upper - lower) / 2, (upper + lower) / 2];
    const tip = {
      ...station,
      x: x + way * CAP_SHARE * least,
      width: 0,
      upper: middle,
      lower: middle,
    };
    return least > 0 ? [tip, station] : [tip];
  };
  return [
    ...closed(stations[0], -1),
    ...stations.slice(1, -1),
    ...closed(stations[stations.length - 1], 1).reverse(),
  ];
}

/** Fritsch and Butland's, which never overshoots its values. The slope at an end is that of the chord. */
export function monotoneCubic(places: number[], values: number[]): Curve {
  const chords = places.slice(1).map((x, at) => (values[at + 1] - values[at]) / (x - places[at]));
  const slopes = places.map((x, at) => {
    if (at === 0 || at === chords.length) return chords[Math.min(at, chords.length - 1)];
    const [before, after] = [x - places[at - 1], places[at + 1] - x];
    return chords[at - 1] * chords[at] > 0
      ? (3 * (before + after)) /
          ((before + 2 * after) / chords[at - 1] + (2 * before + after) / chords[at])
      : 0;
  });
  return (x) => {
    const at = Math.min(Math.max(countUpTo(places, x) - 1, 0), chords.length - 1);
    const [offset, share] = [x - places[at], (x - places[at]) / (places[at + 1] - places[at])];
    const [left, right] = [slopes[at] - chords[at], slopes[at + 1] - chords[at]];
    return x >= places[chords.length]
      ? values[chords.length]
      : values[at] + offset * (chords[at] + (1 - share) * (left * (1 - share) - right * share));
  };
}
