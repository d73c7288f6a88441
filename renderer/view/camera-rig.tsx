import { OrbitControls } from '@react-three/drei';
import { useFrame, useThree } from '@react-three/fiber';
import {
  useEffectEvent,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  type ComponentRef,
  type ReactNode,
  type Ref,
} from 'react';
import { MathUtils, Vector3 } from 'three';
import type { Direction } from '../../main/contract/directions.js';
import { directionOf, vectorToward } from './angles.js';
import type { Frame } from './frame.js';

export interface Pose extends Direction {
  target: Vector3;
  /** 1 where the scene just fits. */
  magnification: number;
}

export interface CameraHandle {
  /** `change` is given the pose that the camera has, or is on its way to. */
  move(change: (pose: Pose) => Partial<Pose>, milliseconds?: number): void;
}

export const OBLIQUE: Direction = { azimuth: 305, elevation: 25 };
export const FITTED = { target: new Vector3(), magnification: 1 };

const DISTANCE = 20;
const LEAST_MAGNIFICATION = 0.1;
const MOST_MAGNIFICATION = 5000;
/** At a pole itself the azimuth, and so the way up, would be lost. */
const HIGHEST_ELEVATION = 89.99;

/** Orthographic, so that the scale bar holds at every depth. */
export const CAMERA = { up: [0, 0, 1] as [number, number, number], near: 0, far: 2 * DISTANCE };

interface CameraRigProps {
  ref: Ref<CameraHandle>;
  /** A new one starts the view afresh. */
  frame: Frame;
  /** The radius to fit, in scene units. */
  extent: number;
}

export function CameraRig({ ref, frame, extent }: CameraRigProps): ReactNode {
  const camera = useThree((state) => state.camera);
  const size = useThree((state) => state.size);
  const invalidate = useThree((state) => state.invalidate);
  const controls = useRef<ComponentRef<typeof OrbitControls>>(null);
  const flight = useRef<{ from: Pose; to: Pose; start: number; milliseconds: number }>(undefined);
  const fittedZoom = Math.max(Math.min(size.width, size.height), 1) / 2 / extent;
  const appliedFit = useRef(fittedZoom);

  const currentPose = (): Pose => {
    const target = controls.current?.target.clone() ?? new Vector3();
    const direction = directionOf(camera.position.clone().sub(target));
    return { ...direction, target, magnification: camera.zoom / appliedFit.current };
  };
  const apply = ({ azimuth, elevation, target, magnification }: Pose): void => {
    const direction = {
      azimuth,
      elevation: MathUtils.clamp(elevation, -HIGHEST_ELEVATION, HIGHEST_ELEVATION),
    };
    camera.position.copy(target).add(vectorToward(direction, DISTANCE));
    camera.zoom =
      fittedZoom * MathUtils.clamp(magnification, LEAST_MAGNIFICATION, MOST_MAGNIFICATION);
    appliedFit.current = fittedZoom;
    camera.lookAt(target);
    camera.updateProjectionMatrix();
    controls.current?.target.copy(target);
    invalidate();
  };

  const startAfresh = useEffectEvent(() => {
    flight.current = undefined;
    apply({ ...OBLIQUE, ...FITTED });
  });
  const keepPose = useEffectEvent(() => apply(currentPose()));
  useLayoutEffect(() => startAfresh(), [frame, camera]);
  useLayoutEffect(() => keepPose(), [fittedZoom]);

  useImperativeHandle(ref, () => ({
    move(change, milliseconds = 300) {
      const from = currentPose();
      const heading = flight.current?.to ?? from;
      const isInstant = matchMedia('(prefers-reduced-motion: reduce)').matches;
      flight.current = {
        from,
        to: { ...heading, ...change(heading) },
        start: performance.now(),
        milliseconds: isInstant ? 0 : milliseconds,
      };
      invalidate();
    },
  }));

  useFrame(() => {
    if (!flight.current) return;
    const { from, to, start, milliseconds } = flight.current;
    const fraction = MathUtils.smoothstep(performance.now() - start, -1, milliseconds);
    apply(between(from, to, fraction));
    if (fraction === 1) flight.current = undefined;
  }, -2);

  return (
    <OrbitControls
      ref={controls}
      makeDefault
      enableDamping={false}
      zoomToCursor
      zoomSpeed={2}
      minZoom={LEAST_MAGNIFICATION * fittedZoom}
      maxZoom={MOST_MAGNIFICATION * fittedZoom}
    />
  );
}

function between(from: Pose, to: Pose, fraction: number): Pose {
  const shorterTurn = MathUtils.euclideanModulo(to.azimuth - from.azimuth + 180, 360) - 180;
  return {
    azimuth: from.azimuth + fraction * shorterTurn,
    elevation: MathUtils.lerp(from.elevation, to.elevation, fraction),
    target: from.target.clone().lerp(to.target, fraction),
    magnification: from.magnification * (to.magnification / from.magnification) ** fraction,
  };
}
