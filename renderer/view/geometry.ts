import { useEffect } from 'react';
import { BufferAttribute, BufferGeometry } from 'three';

/** Frees the graphics memory of a resource once it is replaced or unmounted. */
export function useDisposal(resource: { dispose(): void }): void {
  useEffect(() => () => resource.dispose(), [resource]);
}

export function geometryOf(positions: Float32Array, indices?: Uint32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  return indices ? geometry.setIndex(new BufferAttribute(indices, 1)) : geometry;
}
