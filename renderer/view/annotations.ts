// What is drawn flat over the scene. The screen and the exported picture share it.
import { Vector3 } from 'three';
import type { Direction } from '../../main/contract/directions.js';
import type { Finding, Vector } from '../../main/contract/state.js';
import { describeDirection } from '../solve/direction-text.js';
import { vectorToward } from './angles.js';
import { UNIT_FRAME, toScene, type Frame } from './frame.js';
import { drawLegend } from './legend.js';
import type { Legend } from './paint.js';
import { card, stroke, widthOf, write, type Pen } from './pen.js';
import { toPixels, toViewAxes, type Projection } from './projection.js';
import { scaleBar } from './round-numbers.js';
import { SOURCE_RADIUS } from './source-arrow.js';

/** In metres. */
export interface Ball {
  centre: Vector;
  radius: number;
}

export interface Annotations {
  /** Undefined without a body, when there is no scale. */
  frame: Frame | undefined;
  legends: Legend[];
  problems: Finding[];
  marker: Vector | undefined;
  balls: Ball[];
  source: Direction | undefined;
  pointSources: Vector[];
}

const MARGIN = 12;
const MOST_RINGED_SOURCES = 8;
const AXIS_LENGTH = 26;
const AXES = [
  { name: 'x', colour: '#e5484d', vector: new Vector3(1, 0, 0) },
  { name: 'y', colour: '#30a46c', vector: new Vector3(0, 1, 0) },
  { name: 'z', colour: '#3e8bf0', vector: new Vector3(0, 0, 1) },
];

export function drawAnnotations(pen: Pen, screen: Projection, annotations: Annotations): void {
  const {
    frame = UNIT_FRAME,
    legends,
    problems,
    marker,
    balls,
    source,
    pointSources,
  } = annotations;
  pen.context.scale(pen.scale, pen.scale);
  const [width, height] = [screen.size.width / pen.scale, screen.size.height / pen.scale];
  const projection = { camera: screen.camera, size: { width, height } };
  const pixelsPerMetre = screen.camera.zoom / frame.radius / pen.scale;
  const ring = (point: Vector, radius: number, colour: string, thickness: number): void =>
    drawRing(
      pen,
      toPixels(projection, new Vector3(...toScene(frame, point))),
      radius,
      colour,
      thickness,
    );
  for (const { location } of problems) if (location) ring(location, 11, pen.danger, 3);
  if (marker) ring(marker, 18, pen.accent, 3);
  for (const { centre, radius } of balls) {
    ring(centre, radius * pixelsPerMetre, pen.accent, 1.5);
    ring(centre, 1.5, pen.accent, 3);
  }
  for (const position of pointSources) {
    ring(position, 2, pen.danger, 4);
    if (pointSources.length <= MOST_RINGED_SOURCES) ring(position, 9, pen.danger, 1.5);
  }
  drawAxes(pen, projection, MARGIN + 42, height - MARGIN - 74);
  if (annotations.frame) drawScaleBar(pen, pixelsPerMetre, MARGIN, height - MARGIN);
  let bottom = height - MARGIN;
  for (const legend of legends) bottom -= drawLegend(pen, legend, width - MARGIN, bottom) + 6;
  if (source) drawAngles(pen, projection, source);
}

/** A ring leaves the place itself in sight. */
function drawRing(
  { context, surface }: Pen,
  { x, y }: { x: number; y: number },
  radius: number,
  colour: string,
  thickness: number,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.strokeStyle = surface;
  context.lineWidth = thickness + 3;
  context.stroke();
  context.strokeStyle = colour;
  context.lineWidth = thickness;
  context.stroke();
}

function drawAxes(pen: Pen, projection: Projection, x: number, y: number): void {
  // Unseen on the background, this disc keeps the letters legible over the body.
  pen.context.beginPath();
  pen.context.arc(x, y, AXIS_LENGTH + 16, 0, 2 * Math.PI);
  pen.context.fillStyle = pen.background;
  pen.context.fill();
  const seen = AXES.map((axis) => ({ ...axis, vector: toViewAxes(projection, axis.vector) }));
  for (const { name, colour, vector } of seen.sort((a, b) => a.vector.z - b.vector.z)) {
    const isEndOn = Math.abs(vector.z) > 0.99;
    if (isEndOn) continue;
    stroke(pen, colour, 2, [
      [x, y],
      [x + AXIS_LENGTH * vector.x, y - AXIS_LENGTH * vector.y],
    ]);
    const reach = AXIS_LENGTH + 8 / Math.hypot(vector.x, vector.y);
    write(pen, name, x + reach * vector.x, y - reach * vector.y, { align: 'center', isBold: true });
  }
}

function drawScaleBar(pen: Pen, pixelsPerMetre: number, x: number, bottom: number): void {
  const { pixels, label } = scaleBar(pixelsPerMetre, 110);
  const [left, right, y] = [x + 10, x + 10 + pixels, bottom - 10];
  card(pen, x, bottom - 26, pixels + widthOf(pen, label) + 28, 26);
  stroke(pen, pen.text, 1.5, [
    [left, y - 6],
    [left, y],
    [right, y],
    [right, y - 6],
  ]);
  write(pen, label, right + 8, y - 2);
}

/** Above or below the handle, whichever is away from its arrow. */
function drawAngles(pen: Pen, projection: Projection, source: Direction): void {
  const point = vectorToward(source, SOURCE_RADIUS);
  const { x, y } = toPixels(projection, point);
  const { size } = projection;
  if (x < 0 || x > size.width || y < 0 || y > size.height) return;
  const text = describeDirection(source);
  const width = widthOf(pen, text) + 16;
  const left = Math.min(Math.max(x - width / 2, 4), size.width - width - 4);
  const middle = y + (toViewAxes(projection, point).y > 0 ? -30 : 30);
  card(pen, left, middle - 11, width, 22);
  write(pen, text.replaceAll('-', '−'), left + 8, middle + 1);
}
