// The preview of a response as one line of a terminal.
import { countBelow } from '../../../common/sorted.js';
import { split } from '../../../common/complex.js';
import { coordinateValues, type Dataset } from '../../contract/dataset.js';
import { formatFrequency } from '../../contract/format.js';

const [BARS, WIDTH] = ['▁▂▃▄▅▆▇█', 32];

/** The highest level at each frequency, against log frequency. Absent where there is no level. */
export function roughShape(preview: Dataset): string | undefined {
  const frequencies = [...coordinateValues(preview, 'frequency')];
  const levels = preview.quantities.find(({ unit }) => unit === 'dB');
  if (!levels) return undefined;
  const [lowest, highest] = [frequencies[0], frequencies[frequencies.length - 1]];
  const rows = split(levels.values, frequencies.length);
  const peaks = Array.from({ length: WIDTH }, (_, at) => {
    const frequency = Math.min(lowest * (highest / lowest) ** (at / (WIDTH - 1)), highest);
    return rows[countBelow(frequencies, frequency)].reduce((a, b) => (b > a ? b : a), -Infinity);
  });
  const [least, most] = [Math.min(...peaks), Math.max(...peaks)];
  if (!Number.isFinite(least)) return undefined;
  const bars = peaks.map(
    (peak) => BARS[Math.round(((BARS.length - 1) * (peak - least)) / Math.max(most - least, 1))],
  );
  return `Not checked yet: ${formatFrequency(lowest)} ${bars.join('')} ${formatFrequency(highest)}, ${least.toFixed(0)} to ${most.toFixed(0)} dB`;
}
