import { useFrame, useThree } from '@react-three/fiber';
import { useLayoutEffect, useMemo, type ReactNode } from 'react';
import {
  type Camera,
  Vector3,
  BufferAttribute,
  DataTexture,
  DoubleSide,
  DynamicDrawUsage,
  ShaderMaterial,
} from 'three';
import { colourBytes } from './colour-maps.js';
import { geometryOf, useDisposal } from './geometry.js';
import type { FieldPart, Paint } from './paint.js';

const PART_CODES: Record<FieldPart, number> = { level: 0, magnitude: 1, phase: 2, real: 3 };

const WAVE_MILLISECONDS = 1600;

// Centroid sampling keeps the values at a triangle's rim from being extrapolated.
const vertexShader = `
  attribute vec2 value;
  centroid out vec2 field;
  out vec3 facing;
  out vec3 place;
  void main() {
    field = value;
    place = (modelMatrix * vec4(position, 1.0)).xyz;
    facing = mat3(viewMatrix) * normal;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

// The complex value is interpolated, not its colour, so nulls and phase wraps stay sharp.
const fragmentShader = `
  uniform sampler2D colours;
  uniform int part;
  uniform vec2 range;
  uniform float shading;
  uniform float opacity;
  uniform float turn;
  uniform vec3 cut;
  centroid in vec2 field;
  in vec3 facing;
  in vec3 place;
  void main() {
    if (dot(place, cut) > 0.0) discard;
    float size = max(length(field), 1e-18);
    float shown = field.x * cos(turn) + field.y * sin(turn);
    if (part == ${PART_CODES.level}) shown = 20.0 * log(size) / log(10.0);
    if (part == ${PART_CODES.magnitude}) shown = size;
    if (part == ${PART_CODES.phase}) shown = degrees(atan(field.y, field.x));
    vec3 colour = texture2D(colours, vec2((shown - range.x) / (range.y - range.x), 0.5)).rgb;
    vec3 normal = facing / max(length(facing), 1e-9);
    if (normal.z < 0.0) normal = -normal;
    float light = 0.45 * normal.z + 0.55 * max(dot(normal, normalize(vec3(-0.2, 0.6, 0.75))), 0.0);
    gl_FragColor = vec4(colour * mix(1.0, light, shading), opacity);
  }`;

interface PaintedSurfaceProps {
  shape: { positions: Float32Array; normals?: Float32Array; triangles: Uint32Array };
  paint: Paint;
  opacity?: number;
  /** 1 shows the real part of value × e^(−iωt) as time goes on, and −1 that of its conjugate. */
  turning?: number;
  isCutAway?: boolean;
}

/** The axis, with its sign, that points most nearly at the viewer. */
export function cutNormal(camera: Camera): Vector3 {
  const parts = camera.getWorldDirection(new Vector3()).toArray();
  const axis = parts.map(Math.abs).indexOf(Math.max(...parts.map(Math.abs)));
  return new Vector3().setComponent(axis, -Math.sign(parts[axis]));
}

export function PaintedSurface(props: PaintedSurfaceProps): ReactNode {
  const { shape, paint, opacity = 1, turning, isCutAway } = props;
  const invalidate = useThree((state) => state.invalidate);
  const geometry = useMemo(() => {
    const made = geometryOf(shape.positions, shape.triangles);
    if (shape.normals) made.setAttribute('normal', new BufferAttribute(shape.normals, 3));
    else made.computeVertexNormals();
    const values = new Float32Array((2 * shape.positions.length) / 3);
    return made.setAttribute('value', new BufferAttribute(values, 2).setUsage(DynamicDrawUsage));
  }, [shape]);
  const texture = useMemo(() => {
    const made = new DataTexture(colourBytes(paint.colours), paint.colours.length, 1);
    made.needsUpdate = true;
    return made;
  }, [paint.colours]);
  const isTranslucent = opacity < 1;
  const material = useMemo(
    () =>
      new ShaderMaterial({
        vertexShader,
        fragmentShader,
        side: DoubleSide,
        transparent: isTranslucent,
        depthWrite: !isTranslucent,
        // Leaves room in depth for lines on the surface.
        polygonOffset: true,
        polygonOffsetFactor: 1,
        polygonOffsetUnits: 1,
        uniforms: Object.fromEntries(
          ['colours', 'part', 'range', 'shading', 'opacity', 'turn', 'cut'].map((name) => [
            name,
            { value: null },
          ]),
        ),
      }),
    [isTranslucent],
  );
  useDisposal(geometry);
  useDisposal(texture);
  useDisposal(material);

  useLayoutEffect(() => {
    if (!paint.values) return;
    const attribute = geometry.getAttribute('value');
    attribute.array.set(paint.values);
    attribute.needsUpdate = true;
  }, [geometry, paint.values]);

  useLayoutEffect(() => {
    const { uniforms } = material;
    uniforms.colours.value = texture;
    uniforms.part.value = PART_CODES[paint.part];
    uniforms.range.value = paint.range;
    // Deep shadows would be read as values.
    uniforms.shading.value = paint.values ? 0.28 : 0.58;
    uniforms.opacity.value = opacity;
    uniforms.turn.value = 0;
    invalidate();
  }, [material, texture, paint, opacity, turning, isCutAway, invalidate]);

  useFrame(({ camera }) => {
    material.uniforms.cut.value = isCutAway ? cutNormal(camera) : new Vector3();
    if (!turning) return;
    material.uniforms.turn.value =
      turning * 2 * Math.PI * ((performance.now() / WAVE_MILLISECONDS) % 1);
    invalidate();
  });

  return <mesh geometry={geometry} material={material} frustumCulled={false} />;
}
