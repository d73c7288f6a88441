import type { ReactNode } from 'react';
import type { Direction } from '../../main/contract/directions.js';
import { Segmented } from '../controls/segmented.js';
import { pageStore } from '../store/page.js';
import { FITTED, OBLIQUE, type Pose } from './camera-rig.js';
import type { FieldPart } from './paint.js';

const VIEWS: [text: string, label: string, Direction][] = [
  ['X', 'View from +x', { azimuth: 0, elevation: 0 }],
  ['Y', 'View from +y', { azimuth: 90, elevation: 0 }],
  ['Z', 'View from +z', { azimuth: 270, elevation: 90 }],
  ['3D', 'Oblique 3D view', OBLIQUE],
];

const PARTS: { value: FieldPart | 'wave'; label: string }[] = [
  { value: 'level', label: 'Level' },
  { value: 'magnitude', label: 'Magnitude' },
  { value: 'phase', label: 'Phase' },
  { value: 'real', label: 'Real' },
  { value: 'wave', label: 'Animate' },
];

export const useLook = pageStore('surfaceLook', { part: 'magnitude', hasWireframe: false });

interface ToolbarProps {
  onPose: (pose: Partial<Pose>) => void;
  isCutAway: boolean;
  hasField: boolean;
  hasMotion: boolean;
}

export function Toolbar({ onPose, isCutAway, hasField, hasMotion }: ToolbarProps): ReactNode {
  const { part, hasWireframe, showsMotion = false } = useLook();
  return (
    <div className="line wrap viewport-toolbar">
      <div className="segmented" role="group" aria-label="View">
        <button title="Fit the body to the view (F)" onClick={() => onPose(FITTED)}>
          Fit
        </button>
        {VIEWS.map(([text, label, direction]) => (
          <button key={text} aria-label={label} title={label} onClick={() => onPose(direction)}>
            {text}
          </button>
        ))}
        <button
          aria-pressed={hasWireframe}
          onClick={() => useLook.setState({ hasWireframe: !hasWireframe })}
        >
          Wireframe
        </button>
        <button
          title="Hide the half of the body that is nearer"
          aria-pressed={isCutAway}
          onClick={() => useLook.setState({ isCutAway: !isCutAway })}
        >
          Cut away
        </button>
        {hasMotion && (
          <button
            title="Colour the wall by its normal velocity, and not by the pressure"
            aria-pressed={showsMotion}
            onClick={() => useLook.setState({ showsMotion: !showsMotion })}
          >
            Wall motion
          </button>
        )}
      </div>
      {hasField && (
        <Segmented
          label="Surface field"
          value={part}
          options={PARTS}
          onChange={(chosen) => useLook.setState({ part: chosen })}
        />
      )}
    </div>
  );
}
