// FRD, which crossover programs read: a line of frequency, level and phase for each frequency.
import { InputError } from '../../common/input-error.js';
import { coordinatesOf, coordinateValues, rowCount, type Dataset } from '../contract/dataset.js';
import { pressureLevel } from '../contract/level.js';
import { inConvention } from '../observables/observables.js';

/** A file for each point or direction. Where there are several, `suffix` tells them apart. */
export function frdFiles(dataset: Dataset): { suffix: string; text: string }[] {
  const { quantities, referencePressure } = inConvention(dataset, 'engineering');
  const { values } = quantities.find(({ name }) => name === 'total') ?? quantities[0];
  const places = { axes: dataset.axes.slice(1) };
  const count = rowCount(places);
  const [azimuths, elevations] = ['azimuth', 'elevation'].map((angle) =>
    coordinateValues(dataset, `receiver_${angle}`),
  );
  const suffixOf = (place: number): string => {
    if (count === 1) return '';
    if (azimuths.length === 0) return ` point ${place + 1}`;
    if (elevations.every((angle) => angle === 0)) return ` hor ${azimuths[place]}`;
    return azimuths.every((angle) => angle === azimuths[0])
      ? ` ver ${elevations[place]}`
      : ` az ${azimuths[place]} el ${elevations[place]}`;
  };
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
    return { suffix: suffixOf(place), text: `${[...heading, ...lines].join('\r\n')}\r\n` };
  });
}
