import type { Camera, Vector3 } from 'three';

/** An orthographic camera, whose zoom is in CSS pixels per scene unit, and its canvas. */
export interface Projection {
  camera: Camera & { zoom: number };
  size: { width: number; height: number };
}

export function toPixels({ camera, size }: Projection, point: Vector3): { x: number; y: number } {
  const { x, y } = point.clone().project(camera);
  return { x: ((1 + x) * size.width) / 2, y: ((1 - y) * size.height) / 2 };
}

/** To the right, up and toward the viewer. */
export function toViewAxes({ camera }: Projection, vector: Vector3): Vector3 {
  return vector.clone().applyQuaternion(camera.quaternion.clone().invert());
}
