import { useImperativeHandle, useRef, type ReactNode, type Ref } from 'react';
import { Vector3 } from 'three';
import { vectorToward } from './angles.js';
import { toScene, type Frame } from './frame.js';
import type { HandleProps } from './grip.js';
import { planeGrip, PlaneHandle, type SlidingPlane } from './plane-handle.js';
import { PointHandle, type MovablePoint } from './point-handle.js';
import { toPixels, type Projection } from './projection.js';
import { SOURCE_RADIUS } from './source-arrow.js';
import { SourceHandle, type MovableDirection } from './source-handle.js';
import { TURN_ARM, TurnHandle, type Turnable } from './turn-handle.js';

/** All that can be dragged in the view. Each has a label of its own. */
export interface Movables {
  directions: MovableDirection[];
  planes: SlidingPlane[];
  points: MovablePoint[];
  turnable?: Turnable;
}

interface HandlesProps extends Movables {
  /** Gets the function that puts each handle over its place. */
  ref: Ref<(projection: Projection) => void>;
  frame: Frame;
  getProjection: () => Projection | undefined;
}

export function Handles({
  ref,
  directions,
  planes,
  points,
  turnable,
  frame,
  getProjection,
}: HandlesProps): ReactNode {
  const elements = useRef(new Map<string, HTMLElement | null>());
  const shared = (label: string): HandleProps => ({
    ref: (element) => void elements.current.set(label, element),
    frame,
    getProjection,
  });
  useImperativeHandle(ref, () => (projection) => {
    const place = (label: string, point: Vector3, right = 0): void => {
      const { x, y } = toPixels(projection, point);
      elements.current
        .get(label)
        ?.style.setProperty('transform', `translate(${x + right}px, ${y}px)`);
    };
    for (const { label, source } of directions) place(label, vectorToward(source, SOURCE_RADIUS));
    for (const { label, plane } of planes) place(label, planeGrip(plane, frame));
    for (const { label, position } of points)
      place(label, new Vector3(...toScene(frame, position)));
    if (turnable) place(turnable.label, new Vector3(...toScene(frame, turnable.centre)), TURN_ARM);
  });
  return (
    <>
      {directions.map((own) => (
        <SourceHandle key={own.label} {...own} {...shared(own.label)} />
      ))}
      {planes.map((own) => (
        <PlaneHandle key={own.label} {...own} {...shared(own.label)} />
      ))}
      {points.map((own) => (
        <PointHandle key={own.label} {...own} {...shared(own.label)} />
      ))}
      {turnable && <TurnHandle {...turnable} {...shared(turnable.label)} />}
    </>
  );
}
