// A loudspeaker's far field on the horizontal and the vertical orbit through its axis.
import {
  decibels,
  derived,
  modulusAt,
  numbered,
  sizeOf,
  type Dataset,
  type Quantity,
} from '../contract/dataset.js';
import type { Oriented, Question } from '../contract/question.js';
import type { Observable, Posed, Reading } from './observable.js';
import { readingToward } from './far-field.js';
import { orientationOf, toward } from './orientation.js';

/** The weights of CTA-2034-A for the sound power, from 0° to 90° off the axis and back again. */
const POWER_WEIGHTS = [
  0.000604486, 0.004730189, 0.008955027, 0.012387354, 0.014989611, 0.016868154, 0.018165962,
  0.019006744, 0.019477787, 0.019629373,
];
const FINE_STEP = 1;
/** A beam that spans fewer steps than this is not resolved. */
const FEWEST_STEPS = 6;

function orbitReading(
  problem: Posed,
  question: Question & { result: Oriented },
  step: number,
): Reading {
  const orientation = orientationOf(problem, question);
  const angles = Array.from({ length: 360 / step }, (_, at) => at * step);
  const ways = [
    ...angles.map((azimuth) => toward(orientation, { azimuth, elevation: 0 })),
    ...angles.map((elevation) => toward(orientation, { azimuth: 0, elevation })),
  ];
  const axes = [
    {
      name: 'orbit',
      coordinates: [{ name: 'orbit', unit: '', values: ['horizontal', 'vertical'] }],
    },
    { name: 'angle', coordinates: [numbered('angle', 'deg', angles)] },
  ];
  // A mean over directions, like the width of the beam, hardly feels the weak ones.
  return readingToward(problem, question, ways, axes, { withDirect: true, nullShare: 0.5 });
}

/** Weights by place on the two orbits, in steps of 10°. They add up to 1. */
type Weights = Map<number, number>;

const from = (first: number, last: number): number[] =>
  Array.from({ length: (last - first) / 10 + 1 }, (_, at) => first + 10 * at);
const placeOf = (orbit: number, angle: number): number => 36 * orbit + ((angle + 360) % 360) / 10;

function mixed(parts: [Weights, number][]): Weights {
  const whole = parts.reduce((sum, [, share]) => sum + share, 0);
  const weights: Weights = new Map();
  for (const [part, share] of parts)
    for (const [place, weight] of part)
      weights.set(place, (weights.get(place) ?? 0) + (weight * share) / whole);
  return weights;
}

function meanOver(
  horizontal: number[],
  vertical: number[],
  weightOf: (angle: number) => number = () => 1,
): Weights {
  return mixed(
    [horizontal, vertical].flatMap((angles, orbit) =>
      angles.map((angle): [Weights, number] => [
        new Map([[placeOf(orbit, angle), 1]]),
        weightOf(angle),
      ]),
    ),
  );
}

function standardCurves(): Record<string, Weights> {
  const window = meanOver(from(-30, 30), [-10, 10]);
  const bounces = [
    meanOver([], from(-40, -20)),
    meanOver([], from(40, 60)),
    meanOver(from(-30, 30), []),
    meanOver([...from(-80, -40), ...from(40, 80)], []),
    meanOver(from(90, 270), []),
  ];
  const reflections = mixed(bounces.map((bounce) => [bounce, 1]));
  const power = meanOver(
    from(0, 350),
    [...from(10, 170), ...from(190, 350)],
    (angle) => POWER_WEIGHTS[9 - Math.abs((angle % 180) / 10 - 9)],
  );
  return {
    on_axis: meanOver([0], []),
    listening_window: window,
    early_reflections: reflections,
    sound_power: power,
    predicted_in_room: mixed([
      [window, 0.12],
      [reflections, 0.44],
      [power, 0.44],
    ]),
  };
}

const STANDARD_CURVES = Object.entries(standardCurves()).map(
  ([name, weights]) => [name, [...weights]] as const,
);

export const cta2034: Observable<'cta2034'> = {
  title: 'CTA-2034 curves',
  keys: [],
  optionalKeys: ['axis', 'up'],
  flag: 'the curves of CTA-2034, from on axis to predicted in-room',
  isDriven: true,

  declare: (problem, question) => orbitReading(problem, question, 10),
  present(dataset) {
    const [amplitude] = dataset.quantities;
    const { errors } = amplitude;
    const rows = new Float64Array(sizeOf(dataset.axes[0]));
    const curves = STANDARD_CURVES.map(([name, weights]) => {
      const rootMeanSquare = (sizeAt: (row: number) => number): Float64Array =>
        rows.map((_, row) =>
          Math.sqrt(
            weights.reduce(
              (sum, [place, weight]) => sum + weight * sizeAt(72 * row + place) ** 2,
              0,
            ),
          ),
        );
      const values = rootMeanSquare((row) => modulusAt(amplitude, row));
      return decibels(
        { name, unit: 'Pa', values, errors: errors && rootMeanSquare((row) => errors[row]) },
        name,
        Math.SQRT2 * dataset.referencePressure,
      );
    });
    const [, window, reflections, power] = curves;
    const indices = [power, reflections].map(({ name, values }) =>
      derived(window, `${name}_di`, 'dB', (row) => window.values[row] - values[row]),
    );
    return { ...dataset, axes: dataset.axes.slice(0, 1), quantities: [...curves, ...indices] };
  },
};

/** In steps: how far from the axis the size first falls to `least`, on both sides together. */
function widthAbove(least: number, sizeAt: (step: number) => number, steps: number): number {
  const reach = (side: number): number => {
    for (let step = 1; step <= steps / 2; step++) {
      const [before, now] = [step - 1, step].map((each) => sizeAt((side * each + steps) % steps));
      if (now <= least) return step - (least - now) / (before - now);
    }
    return steps / 2;
  };
  return reach(1) + reach(-1);
}

/** Between the angles at which the level is 6 dB under that of the axis. */
export const beamwidth: Observable<'beamwidth'> = {
  title: 'Beamwidth',
  keys: [],
  optionalKeys: ['axis', 'up'],
  flag: 'the horizontal and vertical width of the beam at -6 dB',
  isDriven: true,

  declare: (problem, question) => orbitReading(problem, question, FINE_STEP),
  present(dataset): Dataset {
    const [amplitude] = dataset.quantities;
    const { errors } = amplitude;
    const steps = 360 / FINE_STEP;
    const rows = new Float64Array(sizeOf(dataset.axes[0]));
    const quantities = ['horizontal', 'vertical'].map((orbit, index): Quantity => {
      const widths = (margin: number): Float64Array =>
        rows.map((_, row) => {
          const first = (2 * row + index) * steps;
          const sizeAt = (step: number): number =>
            modulusAt(amplitude, first + step) +
            (step ? margin : -margin) * (errors?.[first + step] ?? 0);
          return FINE_STEP * widthAbove(sizeAt(0) * 10 ** (-6 / 20), sizeAt, steps);
        });
      const [values, widest, narrowest] = [0, 1, -1].map(widths);
      return {
        name: `${orbit}_beamwidth`,
        unit: 'deg',
        values,
        errors:
          errors &&
          values.map((width, row) => Math.max(widest[row] - width, width - narrowest[row])),
      };
    });
    const isNarrow = quantities.some(({ values }) =>
      values.some((width) => width < FEWEST_STEPS * FINE_STEP),
    );
    const warning = `A beam is only a few of the ${FINE_STEP}° steps wide, so its width is rough. Ask for its levels at closer angles.`;
    return {
      ...dataset,
      axes: dataset.axes.slice(0, 1),
      quantities,
      warnings: [...dataset.warnings, ...(isNarrow ? [warning] : [])],
    };
  },
};
