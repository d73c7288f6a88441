import type { ReactNode } from 'react';
import type { Direction } from '../../main/contract/directions.js';
import { FITTED, OBLIQUE, type Pose } from './camera-rig.js';
import type { FieldPart } from './paint.js';

const VIEWS: [text: string, label: string, Direction][] = [
  ['X', 'View from +x', { azimuth: 0, elevation: 0 }],
  ['Y', 'View from +y', { azimuth: 90, elevation: 0 }],
  ['Z', 'View from +z', { azimuth: 270, elevation: 90 }],
  ['3D', 'Oblique 3D view', OBLIQUE],
];

const PARTS: [FieldPart | 'wave', string][] = [
  ['level', 'Level'],
  ['magnitude', 'Magnitude'],
  ['phase', 'Phase'],
  ['real', 'Real'],
  ['wave', 'Animate'],
];

interface ToolbarProps {
  onPose: (pose: Partial<Pose>) => void;
  hasWireframe: boolean;
  onWireframe: (hasWireframe: boolean) => void;
  isCutAway: boolean;
  onCutAway: (isCutAway: boolean) => void;
  /** Undefined while no field is shown. */
  part: FieldPart | 'wave' | undefined;
  onPart: (part: FieldPart | 'wave') => void;
}

export function Toolbar({
  onPose,
  hasWireframe,
  onWireframe,
  isCutAway,
  onCutAway,
  part,
  onPart,
}: ToolbarProps): ReactNode {
  return (
    <div className="viewport-toolbar">
      <div role="group" aria-label="View">
        <button type="button" title="Fit the body to the view (F)" onClick={() => onPose(FITTED)}>
          Fit
        </button>
        {VIEWS.map(([text, label, direction]) => (
          <button
            key={text}
            type="button"
            aria-label={label}
            title={label}
            onClick={() => onPose(direction)}
          >
            {text}
          </button>
        ))}
        <button
          type="button"
          aria-pressed={hasWireframe}
          onClick={() => onWireframe(!hasWireframe)}
        >
          Wireframe
        </button>
        <button
          type="button"
          title="Hide the half of the body that is nearer"
          aria-pressed={isCutAway}
          onClick={() => onCutAway(!isCutAway)}
        >
          Cut away
        </button>
      </div>
      {part && (
        <div role="group" aria-label="Surface field">
          {PARTS.map(([choice, text]) => (
            <button
              key={choice}
              type="button"
              aria-pressed={choice === part}
              onClick={() => onPart(choice)}
            >
              {text}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
