// WAMIT's low-order geometric data file: a title, ULEN and GRAV, ISX and ISY, and flat panels.
import { AXES } from '../planes/half-space.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { requireFewDeclared } from './limits.js';
import { MeshBuilder } from './mesh-builder.js';
import { Scanner } from './scanner.js';

const NUMBER = String.raw`\+?[\d.]+(?:[ed][+-]?\d+)?`;
/** The rest of a line, which may name its values. */
const REST = String.raw`(?:[ \t,]+[^\s\d.+,-][^\r\n]*|[ \t,]*)[\r\n]\s*`;
const HEADER = new RegExp(
  String.raw`^[\r\n]{0,8}[^\r\n]*[\r\n]\s*${NUMBER}[ \t,]+${NUMBER}${REST}([01])[ \t,]+([01])${REST}(\d+)([^\r\n]*)`,
);

export const wamit: MeshFormat = {
  name: 'WAMIT GDF',
  recognises: ({ head }) => HEADER.test(head),
  read,
};

function read({ name, text, head }: MeshFile): FileMesh {
  const [header = '', inX, inY, panels, rest] = HEADER.exec(head) ?? [];
  // Fortran's free format takes commas for spaces.
  const scanner = new Scanner(name, Buffer.from(text.map((byte) => (byte === 0x2c ? 0x20 : byte))));
  scanner.position = header.length;
  if (/^[ \t,]+-?\d/.test(rest))
    scanner.fail('higher-order patches are not supported; export low-order panels');
  requireFewDeclared(Number(panels), text);
  const builder = new MeshBuilder();
  for (let left = Number(panels); left > 0; left--) {
    const points = [0, 1, 2, 3].map(() => scanner.point());
    // A triangle repeats a vertex.
    const corners = points.filter((point, at) => point.join() !== points[(at + 1) % 4].join());
    if (corners.length >= 3)
      builder.addPolygon(
        corners.map((point) => builder.addVertex(...point)),
        builder.region(),
      );
  }
  if (scanner.hasMore()) scanner.fail(`the file holds more than its ${panels} declared panels`);
  return { ...builder.build(), mirrors: AXES.filter((_, axis) => [inX, inY][axis] === '1') };
}
