/** A text STL of the octahedron with corners at ±radius on each axis. */
export function octahedronStl(radius: number, faces = 8): string {
  const facets = Array.from({ length: faces }, (_, octant) => {
    const [x, y, z] = [1, 2, 4].map((bit) => (octant & bit ? -radius : radius));
    const corners = [`${x} 0 0`, `0 ${y} 0`, `0 0 ${z}`];
    if (x * y * z < 0) corners.reverse();
    const vertices = corners.map((corner) => `vertex ${corner}\n`).join('');
    return `facet normal 0 0 0\nouter loop\n${vertices}endloop\nendfacet\n`;
  });
  return `solid octahedron\n${facets.join('')}endsolid octahedron\n`;
}
