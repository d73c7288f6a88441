import type { RootState, ThreeEvent } from '@react-three/fiber';
import { useMemo, type ReactNode } from 'react';
import type { DisplayMesh } from '../../main/contract/requests.js';
import type { Vector } from '../../main/contract/state.js';
import type { Palette } from './colour-maps.js';
import { FaultyEdges } from './faulty-edges.js';
import { fromScene, placement, type Frame } from './frame.js';
import { plainPaint, type Paint } from './paint.js';
import { cutNormal, PaintedSurface } from './painted-surface.js';
import { Segments } from './segments.js';
import { Raycaster, Vector2, type Intersection } from 'three';

export interface SurfacePick {
  /** In metres. */
  point: Vector;
  /** The triangle of the body, or the patch of a refined mesh, whichever is on show. */
  owner: number;
}

/** A press that moves further, in pixels, is a turn of the view. */
const MOST_CLICK_TRAVEL = 4;

const SURFACE = 'surface';

function pickOf({ point, faceIndex }: Intersection, mesh: DisplayMesh, frame: Frame): SurfacePick {
  const owner = Math.floor((faceIndex ?? 0) / mesh.trianglesPerOwner);
  return { point: fromScene(frame, point.toArray()), owner };
}

/** For the keyboard, which turns and shifts the view until the face is in its middle. */
export function pickAtCentre(
  { camera, scene }: RootState,
  mesh: DisplayMesh,
  frame: Frame,
  isCutAway: boolean,
): SurfacePick | undefined {
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2(), camera);
  const hit = caster
    .intersectObjects(scene.getObjectByName(SURFACE)?.children ?? [])
    .find(({ point }) => !isCutAway || point.dot(cutNormal(camera)) <= 0);
  return hit && pickOf(hit, mesh, frame);
}

interface BodyProps {
  mesh: DisplayMesh;
  frame: Frame;
  paint: Paint | undefined;
  palette: Palette;
  isTranslucent: boolean;
  hasWireframe: boolean;
  isCutAway: boolean;
  turning: number;
  faultyEdges: Float32Array | undefined;
  onPick: ((pick: SurfacePick) => void) | undefined;
}

export function Body(props: BodyProps): ReactNode {
  const {
    mesh,
    frame,
    paint,
    palette,
    isTranslucent,
    hasWireframe,
    isCutAway,
    faultyEdges,
    onPick,
  } = props;
  const plain = useMemo(() => plainPaint(palette.body), [palette]);
  const onClick = (event: ThreeEvent<MouseEvent>): void => {
    if (isCutAway && event.point.dot(cutNormal(event.camera)) > 0) return;
    // Keeps the click from the surfaces behind the nearest.
    event.stopPropagation();
    if (event.delta > MOST_CLICK_TRAVEL || typeof event.faceIndex !== 'number') return;
    onPick?.(pickOf(event, mesh, frame));
  };
  return (
    <group {...placement(frame, mesh.origin)}>
      <group name={SURFACE} onClick={onPick && onClick}>
        <PaintedSurface
          shape={mesh}
          paint={paint ?? plain}
          opacity={isTranslucent ? 0.16 : 1}
          isCutAway={isCutAway}
          turning={props.turning}
        />
      </group>
      {!!faultyEdges?.length && <FaultyEdges ends={faultyEdges} colour={palette.fault} />}
      {hasWireframe && (
        <Segments
          positions={mesh.positions}
          indices={mesh.edges}
          colour={isTranslucent ? palette.guide : palette.wire}
          opacity={0.45}
        />
      )}
    </group>
  );
}
