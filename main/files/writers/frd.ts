// FRD, which crossover programs read: a line of frequency, level and phase for each frequency.
import { InputError } from '../../../common/input-error.js';
import { coordinatesOf, coordinateValues, rowCount, type Dataset } from '../../contract/dataset.js';
import type { Direction } from '../../contract/directions.js';
import { pressureLevel } from '../../contract/level.js';
import { directionList, keysIn, type Question } from '../../contract/question.js';
import { inConvention } from '../../observables/observables.js';

/** Those of `frdFiles`, which are known before anything is solved. */
export function frdSuffixes(question: Question): string[] {
  const { points, receivers = [] } = keysIn(question);
  const directions = directionList(receivers);
  return suffixesOf(points ? points.length / 3 : directions.length, directions);
}

/** Points have no directions. */
function suffixesOf(count: number, directions: Direction[]): string[] {
  if (count === 1) return [''];
  if (directions.length === 0) return Array.from({ length: count }, (_, at) => ` point ${at + 1}`);
  if (directions.every(({ elevation }) => elevation === 0))
    return directions.map(({ azimuth }) => ` hor ${azimuth}`);
  return directions.every(({ azimuth }) => azimuth === directions[0].azimuth)
    ? directions.map(({ elevation }) => ` ver ${elevation}`)
    : directions.map(({ azimuth, elevation }) => ` az ${azimuth} el ${elevation}`);
}

/** A file for each point or direction. Where there are several, `suffix` tells them apart. */
export function frdFiles(dataset: Dataset): { suffix: string; text: string }[] {
  const { quantities, referencePressure } = inConvention(dataset, 'engineering');
  const { values } = quantities.find(({ name }) => name === 'total') ?? quantities[0];
  const places = { axes: dataset.axes.slice(1) };
  const count = rowCount(places);
  const [azimuths, elevations] = ['azimuth', 'elevation'].map((angle) =>
    coordinateValues(dataset, `receiver_${angle}`),
  );
  const suffixes = suffixesOf(
    count,
    Array.from(azimuths, (azimuth, at) => ({ azimuth, elevation: elevations[at] })),
  );
  return Array.from({ length: count }, (_, place) => {
    const where = coordinatesOf(places)
      .filter(({ at }) => !Number.isNaN(at(place)))
      .map(({ name, at, unit }) => `${name} ${at(place)} ${unit}`)
      .join(', ');
    const lines = Array.from(coordinateValues(dataset, 'frequency'), (frequency, row) => {
      const [re, im] = values.subarray(2 * (row * count + place));
      const level = pressureLevel(re, im, referencePressure);
      if (!Number.isFinite(level))
        throw new InputError(
          `There is no level to write at ${where}: it is silent, or inside the body.`,
        );
      return `${Number(frequency.toPrecision(9))}\t${level.toFixed(4)}\t${((180 / Math.PI) * Math.atan2(im, re)).toFixed(3)}`;
    });
    const heading = [
      `* EchoLU: ${where}${azimuths.length > 0 ? ', referred to 1 m' : ''}`,
      `* RMS level re ${referencePressure} Pa. A delay makes the phase fall.`,
      '* Freq(Hz)\tSPL(dB)\tPhase(degrees)',
    ];
    return { suffix: suffixes[place], text: `${[...heading, ...lines].join('\r\n')}\r\n` };
  });
}
