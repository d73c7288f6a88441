import { Canvas, type RootState } from '@react-three/fiber';
import {
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  type Ref,
} from 'react';
import { Vector3 } from 'three';
import type { Direction } from '../../main/contract/directions.js';
import type {
  DisplayMesh,
  SliceField,
  TreeGeometry,
  TreeProgress,
} from '../../main/contract/requests.js';
import type { Finding, Vector } from '../../main/contract/state.js';
import type { Theme } from '../plots/series-colours.js';
import { directionOf } from './angles.js';
import type { Ball } from './annotations.js';
import { pickAtCentre, Body, type SurfacePick } from './body.js';
import { CAMERA_HELP, cameraMoveFor } from './camera-keys.js';
import { CAMERA, CameraRig, type CameraHandle } from './camera-rig.js';
import { PALETTES } from './colour-maps.js';
import { Cut, type DrawnCut } from './cut.js';
import { EachFrame } from './each-frame.js';
import { frameOf, isSameBody, toScene, UNIT_FRAME, type Frame } from './frame.js';
import { describeLegend } from './legend.js';
import { lobeShape, type LobeData } from './lobe-shape.js';
import { PaintedSurface } from './painted-surface.js';
import { Octree, treeLegend } from './octree.js';
import { paintOf, type Colouring, type Paint } from './paint.js';
import { capturePng, drawOverlay } from './picture.js';
import type { Projection } from './projection.js';
import type { MovablePlane } from './plane-handle.js';
import { Handles, type Movables } from './handles.js';
import { Slice } from './slice.js';
import { SourceArrow } from './source-arrow.js';
import { Toolbar, useLook } from './toolbar.js';
import { treeShapes } from './tree-shapes.js';
import './viewport.css';
import { PlaneSquare, type DrawnPlane } from './planes.js';

export interface ViewportHandle {
  capturePng(): Promise<Uint8Array>;
  /** In metres. */
  flyTo(point: Vector): void;
}

export interface SliceView {
  plane: MovablePlane;
  onMove: (offset: number, isDragging: boolean) => void;
  /** Only for a slice at any angle. */
  turning?: { normal: Direction; onTurn: (normal: Direction) => void };
  /** Absent until the first has come. It may lag behind the plane. */
  field?: { grid: SliceField; paint: Paint; isAnimated: boolean } | undefined;
}

export interface ViewportProps {
  ref?: Ref<ViewportHandle>;
  theme: Theme;
  mesh?: DisplayMesh | undefined;
  /** Drawn in its place, with parts hidden or on the move. The camera keeps to `mesh`. */
  drawnMesh?: DisplayMesh | undefined;
  colouring: Colouring;
  problems?: Finding[] | undefined;
  faultyEdges?: Float32Array | undefined;
  /** A place to point out, in metres. */
  marker?: Vector | undefined;
  balls?: Ball[] | undefined;
  /** For a click on the surface. */
  onPick?: ((pick: SurfacePick) => void) | undefined;
  tree?: { geometry: TreeGeometry; progress: TreeProgress } | undefined;
  source?: Direction | undefined;
  movables?: Movables;
  lobes?: LobeData | undefined;
  label?: string;
  /** In metres. */
  pointSources?: Vector[] | undefined;
  slice?: SliceView | undefined;
  cut?: DrawnCut | undefined;
  planes?: DrawnPlane[];
  /** The body hides something, so the view starts cut away. */
  hasInside?: boolean;
}

/** The radii that the view fits, in body radii: alone, and with a tree, source or pattern. */
const BODY_EXTENT = 1.3;
const SCENE_EXTENT = 1.7;
const SLICE_EXTENT = 2.8;
const FARTHEST_EXTENT = 8;
const NEARBY_EXTENT = 3;
const CLOSE_UP = 5;

/** Fills its parent, which must have a height. */
export function Viewport(props: ViewportProps): ReactNode {
  const { ref, theme, mesh, colouring, problems = [], tree, source, movables, lobes } = props;
  const { faultyEdges, marker, balls = [], onPick, cut, drawnMesh } = props;
  const { pointSources = [], slice, planes = [], hasInside = false } = props;
  const { part, hasWireframe, isCutAway = hasInside } = useLook();
  const [hasWebGl] = useState(() => !!document.createElement('canvas').getContext('webgl2'));
  const [heldExtent, holdExtent] = useState<number>();
  const view = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const handles = useRef<(projection: Projection) => void>(null);
  const camera = useRef<CameraHandle>(null);
  const root = useRef<RootState>(undefined);

  const palette = PALETTES[theme];
  const frame = useBodyFrame(mesh);
  const pattern = useMemo(() => lobes && lobeShape(lobes), [lobes]);
  const { geometry, progress } = tree ?? {};
  const boxes = useMemo(() => geometry && treeShapes(geometry, progress), [geometry, progress]);
  const isTranslucent = !!(tree ?? pattern ?? cut);
  const paint = useMemo(
    () =>
      mesh && !isTranslucent
        ? paintOf(mesh, colouring, part === 'wave' ? 'real' : part)
        : undefined,
    [mesh, colouring, part, isTranslucent],
  );
  const legends = [
    paint?.legend,
    pattern?.paint.legend,
    slice?.field?.paint.legend,
    cut?.paint.legend,
    boxes && treeLegend(boxes, palette),
  ].filter((legend) => legend !== undefined);
  const annotations = {
    frame: mesh && frame,

    legends,
    problems,
    marker,
    balls,
    source,
    pointSources,
  };
  const extent = [
    ...pointSources,
    ...(movables?.points
      .filter(({ kind }) => kind !== 'part')
      .map(({ position }) => position)
      .filter((point) => Math.hypot(...toScene(frame, point)) < NEARBY_EXTENT) ?? []),
  ].reduce(
    // In whole steps, so that the camera holds still while a source is nudged.
    (most, point) =>
      Math.max(
        most,
        Math.min(Math.ceil(1.1 * Math.hypot(...toScene(frame, point))), FARTHEST_EXTENT),
      ),
    slice ? SLICE_EXTENT : (tree ?? source ?? lobes ?? planes.at(0)) ? SCENE_EXTENT : BODY_EXTENT,
  );

  useImperativeHandle(ref, () => ({
    async capturePng() {
      if (!root.current || !view.current) throw new Error('There is no 3D view to export.');
      return capturePng(root.current.get(), view.current, annotations);
    },
    flyTo(point) {
      const target = new Vector3(...toScene(frame, point));
      // Seen from outside, a point is least likely to be hidden by the body.
      const direction = target.length() > 0.05 && directionOf(target);
      camera.current?.move(() => ({ ...direction, target, magnification: CLOSE_UP }), 700);
    },
  }));

  if (!hasWebGl) {
    return (
      <div className="viewport empty" role="status">
        <strong>The 3D view needs WebGL 2</strong>
        Turn on hardware acceleration or update the graphics driver. Everything else works without
        it.
      </div>
    );
  }

  const draw = (projection: Projection): void => {
    if (overlay.current) drawOverlay(overlay.current, projection, annotations);
    handles.current?.(projection);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && onPick && mesh && root.current) {
      const pick = pickAtCentre(root.current.get(), mesh, frame, isCutAway);
      if (pick) onPick(pick);
    }
    const change = cameraMoveFor(event.key, event.shiftKey);
    if (!change || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    camera.current?.move(change, 0);
  };

  return (
    <div
      ref={view}
      className="viewport"
      // The camera holds still under a drag, so that the handle stays with the pointer.
      onGotPointerCapture={() => holdExtent(extent)}
      onLostPointerCapture={() => holdExtent(undefined)}
      style={{ '--source': palette.source } as CSSProperties}
    >
      <div
        className={onPick ? 'viewport-scene picking' : 'viewport-scene'}
        role="application"
        tabIndex={0}
        aria-label={props.label ?? '3D view'}
        aria-description={
          onPick ? `${CAMERA_HELP} Enter picks the face in the middle.` : CAMERA_HELP
        }
        onKeyDown={onKeyDown}
      >
        <Canvas
          orthographic
          flat
          frameloop="demand"
          camera={CAMERA}
          onCreated={(state) => {
            root.current = state;
            state.gl.domElement.addEventListener('webglcontextrestored', () => state.invalidate());
          }}
        >
          <CameraRig ref={camera} frame={frame} extent={heldExtent ?? extent} />
          {mesh && (
            <Body
              {...{
                mesh: drawnMesh ?? mesh,
                frame,
                paint,
                palette,
                isTranslucent,
                hasWireframe,
                isCutAway,
                faultyEdges,
                onPick,
              }}
              turning={
                colouring.kind === 'field' && part === 'wave' ? (colouring.isConjugate ? -1 : 1) : 0
              }
            />
          )}
          {mesh &&
            planes.map((plane) => (
              <PlaneSquare
                key={plane.axis + plane.kind}
                {...plane}
                frame={frame}
                palette={palette}
              />
            ))}
          {tree && boxes && (
            <Octree shapes={boxes} origin={tree.geometry.origin} frame={frame} palette={palette} />
          )}
          {slice?.field && <Slice {...slice.field} frame={frame} />}
          {cut && <Cut {...cut} frame={frame} palette={palette} />}
          {pattern && <PaintedSurface shape={pattern} paint={pattern.paint} />}
          {mesh && source && <SourceArrow source={source} palette={palette} />}
          <EachFrame draw={draw} />
        </Canvas>
      </div>
      <canvas
        ref={overlay}
        className="viewport-overlay"
        role="img"
        aria-label={[
          'Axes and scale bar',
          ...(problems.length > 0 ? ['Problems are marked'] : []),
          ...(pointSources.length > 0 ? ['Point sources are marked'] : []),
          ...legends.map(describeLegend),
        ].join('. ')}
      />
      {mesh && movables && (
        <Handles
          ref={handles}
          {...movables}
          frame={frame}
          getProjection={() => root.current?.get()}
        />
      )}
      {mesh && (
        <Toolbar
          onPose={(pose) => camera.current?.move(() => pose)}
          isCutAway={isCutAway}
          hasField={!!paint && colouring.kind === 'field'}
          hasMotion={colouring.kind === 'field' && !!colouring.hasMotion}
        />
      )}
    </div>
  );
}

/** Stays the same while meshes of one body replace each other, and so does the camera. */
function useBodyFrame(mesh: DisplayMesh | undefined): Frame {
  const latest = useMemo(() => mesh && frameOf(mesh), [mesh]);
  const [kept, keep] = useState(latest ?? UNIT_FRAME);
  if (!latest || latest === kept || isSameBody(kept, latest)) return kept;
  keep(latest);
  return latest;
}
