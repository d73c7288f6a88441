import type { ReactNode } from 'react';
import { formatBytes, formatCount, formatSeconds } from '../../main/contract/format.js';
import type { LevelRecord } from '../../main/contract/state.js';
import { BarTable } from './bar-table.js';
import { levelName, type Figures, type Timing } from './figures.js';

interface Props {
  figures: Figures;
  colour: string;
}

/** Less than this is the time between the levels. */
const LEAST_SHARE = 0.02;

export function TimePanel({ figures: { phases, levels }, colour }: Props): ReactNode {
  const total = phases.reduce((sum, { seconds }) => sum + seconds, 0);
  const timings = levels.map((level) => ({ name: levelName(level), seconds: level.seconds }));
  // The levels are those of the last pass.
  const earlier = timings.reduce(
    (rest, { seconds }) => rest - seconds,
    phases.find(({ name }) => name === 'Factorization')?.seconds ?? 0,
  );
  const table = (heading: string, timings: Timing[]): ReactNode => (
    <BarTable
      label={`Time by ${heading.toLowerCase()}`}
      headings={[heading, 'Time', 'Share']}
      colour={colour}
      rows={timings.map(({ name, seconds }) => ({
        name,
        end: seconds,
        cells: [formatSeconds(seconds), percent(seconds, total)],
      }))}
    />
  );
  return (
    <>
      {table('Phase', phases)}
      {levels.length > 0 &&
        table('Level', [
          ...timings,
          ...(earlier > LEAST_SHARE * total ? [{ name: 'Earlier passes', seconds: earlier }] : []),
        ])}
    </>
  );
}

export function RankPanel({ figures: { levels }, colour }: Props): ReactNode {
  const ranked = levels.filter(({ level, ranks }) => level > 0 && ranks.max > 0);
  if (ranked.length === 0) return <NoLevels levels={levels} />;
  return (
    <>
      <BarTable
        label="Ranks by level"
        headings={['Level', 'Min', 'Mean', 'Max']}
        colour={colour}
        rows={ranked.map((level) => {
          const { min, mean, max } = level.ranks;
          const cells = [min, Math.round(mean), max].map(formatCount);
          return { name: levelName(level), start: min, end: max, mark: mean, cells };
        })}
      />
      <p className="hint">A box’s rank is the number of unknowns that it keeps.</p>
    </>
  );
}

export function CompressionPanel({ figures: { levels }, colour }: Props): ReactNode {
  if (levels.length === 0) return <NoLevels levels={levels} />;
  return (
    <>
      <BarTable
        label="Compression by level"
        headings={['Level', 'Unknowns', 'Kept', 'Factors']}
        colour={colour}
        rows={levels.map((level) => ({
          name: levelName(level),
          end: level.unknownsIn,
          cells: [
            formatCount(level.unknownsIn),
            level.level === 0 ? '–' : percent(level.unknownsOut, level.unknownsIn),
            formatBytes(level.bytes),
          ],
        }))}
      />
      <p className="hint">
        Each level passes the unknowns that it keeps to the next. The root eliminates the rest.
      </p>
    </>
  );
}

function NoLevels({ levels }: { levels: LevelRecord[] }): ReactNode {
  return (
    <p className="hint">
      {levels.some(({ level }) => level === 0)
        ? 'No level was compressed: the root holds the whole problem.'
        : 'Levels appear here as they are eliminated.'}
    </p>
  );
}

function percent(part: number, whole: number): string {
  return whole > 0 ? `${Math.round((100 * part) / whole)} %` : '–';
}
