import type { ReactNode } from 'react';
import { boundaryKinds, boundaryText } from '../../main/contract/boundary-text.js';
import {
  fluidText,
  neighbourTexts,
  volumeText,
  type ListedSpace,
} from '../../main/contract/space-text.js';
import type { Boundary, Fill } from '../../main/contract/state.js';
import { vectorReading } from '../../main/contract/study-facts.js';
import { RemovableList } from '../controls/removable.js';
import { SelectRow } from '../controls/row.js';
import { BoundaryValues } from '../materials/boundary-values.js';
import { choiceOf, ownBoundary } from '../materials/conditions.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { fluidLegend } from './fluid-legend.js';
import { fillsOf, useSpaceList } from './space-list.js';

const fluidKinds = boundaryKinds.filter(({ holdsFluid }) => holdsFluid);
const choices = [
  { value: '', label: 'Not filled' },
  ...fluidKinds.map(({ name, label }) => ({ value: name, label })),
];

/** Gives the fills at these points one fluid, or takes them away. `change` gets the latest value. */
function changeFills(
  points: Fill['at'][],
  change: (old: Boundary | undefined) => Boundary | undefined,
): void {
  const isOwn = (fill: Fill): boolean => points.some((at) => at.join() === fill.at.join());
  changeSettings(({ fills = [] }) => {
    const fluid = change(fills.find(isOwn)?.fluid);
    const changed = fills.some(isOwn)
      ? fills.flatMap((fill) => (isOwn(fill) ? (fluid ? { ...fill, fluid } : []) : fill))
      : fills.concat(fluid ? { at: points[0], fluid } : []);
    return { fills: changed.length > 0 ? changed : undefined };
  });
}

interface SpaceCardProps {
  number: number;
  space: ListedSpace;
  colour: string;
  fills: Fill[];
}

function SpaceCard({ number, space, colour, fills }: SpaceCardProps): ReactNode {
  const fluid = fills.at(0)?.fluid;
  const points = fluid ? fills.map(({ at }) => at) : space.point && [space.point];
  const isInShell = useAppState(({ settings }) =>
    space.neighbours.some(({ regions }) =>
      regions.some(
        (name) => choiceOf(ownBoundary(settings, name) ?? settings.boundary) === 'shell',
      ),
    ),
  );
  const content = isInShell && space.fluid === 'solid' ? 'no sound' : fluidText(space);
  return (
    <div className="stack card" role="group" aria-label={`Space ${number}`}>
      <div className="line">
        <span className="region-swatch" style={{ background: colour }} />
        <span className="grow">Space {number}</span>
        {volumeText(space)}
      </div>
      <p className="hint">
        {[
          `${space.point ? `Around ${vectorReading(space.point)} m: ` : ''}${content}`,
          ...neighbourTexts(space),
        ].join('; ')}
      </p>
      {points && (
        <SelectRow
          label="Fill"
          value={fluid ? choiceOf(fluid) : ''}
          options={choices}
          onChange={(choice) =>
            changeFills(points, () => fluidKinds.find(({ name }) => name === choice)?.start)
          }
        />
      )}
      {points && fluid && (
        <BoundaryValues
          boundary={fluid}
          onEdit={(change) =>
            changeFills(points, (old) =>
              old && choiceOf(old) === choiceOf(fluid) ? change(old) : old,
            )
          }
        />
      )}
    </div>
  );
}

export function Spaces(): ReactNode {
  const list = useSpaceList();
  const isRefused = useAppState(({ jobForecast }) => jobForecast.status === 'refused');
  const { entries, entryOfSpace } = fluidLegend(list.spaces);
  const placed = list.spaces.flatMap((space) => fillsOf(space, list));
  // A fill that is refused has no space, and must still be removable.
  const stray = list.fills.filter((fill) => !placed.includes(fill));
  if (list.spaces.length < 2 && stray.length === 0) return null;
  return (
    <>
      <h3 className="subheading">Spaces</h3>
      {list.spaces.slice(1).map((space, at) => (
        <SpaceCard
          key={at}
          number={at + 1}
          space={space}
          colour={entries[entryOfSpace[at + 1] ?? 0].colour}
          fills={fillsOf(space, list)}
        />
      ))}
      {stray.length > 0 && isRefused && (
        <p className="hint">The spaces are listed once the forecast’s refusal is mended.</p>
      )}
      <RemovableList
        label="Fills"
        texts={stray.map(
          ({ at, fluid }) => `Fill at ${vectorReading(at)} m: ${boundaryText(fluid)}`,
        )}
        onRemove={(at) => changeFills([stray[at].at], () => undefined)}
      />
    </>
  );
}
