import { useEffect, useMemo, type DependencyList } from 'react';
import { BufferAttribute, BufferGeometry } from 'three';

/** Frees the graphics memory of what `create` made, once it is replaced or unmounted. */
export function useDisposable<Resource extends { dispose(): void }>(
  create: () => Resource,
  dependencies: DependencyList,
): Resource {
  const resource = useMemo(create, dependencies);
  useEffect(() => () => resource.dispose(), [resource]);
  return resource;
}

export function geometryOf(positions: Float32Array, indices?: Uint32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  return indices ? geometry.setIndex(new BufferAttribute(indices, 1)) : geometry;
}
