import type { RootState } from '@react-three/fiber';
import { drawAnnotations, type Annotations } from './annotations.js';
import { penFor } from './pen.js';
import type { Projection } from './projection.js';

/** Pixels of an exported picture for each CSS pixel. */
const EXPORT_RATIO = 2;

export function drawOverlay(
  canvas: HTMLCanvasElement,
  projection: Projection,
  annotations: Annotations,
): void {
  const context = clearedContext(canvas, projection, devicePixelRatio);
  drawAnnotations(penFor(context, canvas), projection, annotations);
}

/** `view` is the element that gives the theme and the background. */
export async function capturePng(
  state: RootState,
  view: Element,
  annotations: Annotations,
): Promise<Uint8Array> {
  const { gl, scene, camera, size } = state;
  const canvas = document.createElement('canvas');
  const context = clearedContext(canvas, state, EXPORT_RATIO);
  context.fillStyle = getComputedStyle(view).backgroundColor;
  context.fillRect(0, 0, size.width, size.height);
  const screenRatio = gl.getPixelRatio();
  gl.setPixelRatio(EXPORT_RATIO);
  // The drawing buffer lasts only until the browser next paints.
  gl.render(scene, camera);
  context.drawImage(gl.domElement, 0, 0, size.width, size.height);
  gl.setPixelRatio(screenRatio);
  gl.render(scene, camera);
  drawAnnotations(penFor(context, view), state, annotations);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!blob) throw new Error('The 3D view could not be made into a picture.');
  return new Uint8Array(await blob.arrayBuffer());
}

function clearedContext(
  canvas: HTMLCanvasElement,
  { size }: Projection,
  ratio: number,
): CanvasRenderingContext2D {
  const [width, height] = [Math.round(size.width * ratio), Math.round(size.height * ratio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('The browser has no memory left for a canvas.');
  context.reset();
  context.scale(ratio, ratio);
  return context;
}
