// The surface that sound reaches, in zones. In an assembly each space gets a closed skin of its own.
import { groupBy } from '../../common/group-by.js';
import { flipTriangle, gather, partOf } from '../../geometry/edit-mesh.js';
import { polynomialCount } from '../../geometry/geometry-nodes.js';
import { mergeMeshes } from '../../geometry/merge-meshes.js';
import type { Mesh } from '../../geometry/mesh.js';
import { BACK, FRONT, type FaceSide, type Wedge } from '../../geometry/spaces/fans.js';
import { partsOf } from '../boundaries/boundary.js';
import { isSheetBoundary, letsSoundPass } from '../equation/conditions.js';
import type { Arrangement, Zone } from './arrangement.js';
import { domainsFor } from './domains.js';
import type { FilledSpaces } from './filled-spaces.js';
import { MEDIUM } from './fluids.js';
import type { Panel } from './panels.js';

export interface Zoned extends Pick<Arrangement, 'zones' | 'spaces' | 'fillers' | 'turns'> {
  /** Its regions are the zones. */
  mesh: Mesh;
  /** By zone: whether it belongs to a surface that ends on the baffle. */
  isOpen: boolean[];
  /** Some face has sound on both sides, and is no plain surface of a fluid body. */
  isAssembly: boolean;
}

interface Zoning {
  /** For each shell that ends on the baffle, its side that faces the fluid. */
  onBaffle: Map<number, number>;
  hasWallLosses: boolean;
}

export function zonesOf(filled: FilledSpaces, { onBaffle, hasWallLosses }: Zoning): Zoned {
  const { panels, spaces: all, fillers: ofSpace, groupOf, materials } = filled;
  const { boundaries, names } = materials;
  const isWet = (space: number): boolean => ofSpace[space] !== undefined;
  const isBetween = ({ spaces }: Panel): boolean => spaces[0] !== spaces[1] && spaces.every(isWet);
  const isPassage = (panel: Panel): boolean => panel.passage !== undefined && isBetween(panel);
  const isFree = ({ spaces, shell }: Panel): boolean =>
    spaces[0] === spaces[1] && !onBaffle.has(shell);
  const wetPanels = panels.filter(({ spaces }) => spaces.some(isWet));

  const joints = new Set<number>();
  for (const [group, own] of groupBy(wetPanels, ({ shell }) => groupOf[shell])) {
    const isPlain = (panel: Panel): boolean =>
      isPassage(panel) &&
      panel.shell === own[0].shell &&
      (boundaries[panel.passage ?? 0] === 'open' ||
        !isSheetBoundary(boundaries[panel.passage ?? 0]));
    if (own.some(isBetween) && !own.every(isPlain)) joints.add(group);
  }
  const assembled = new Set(
    wetPanels.filter(({ shell }) => joints.has(groupOf[shell])).flatMap(({ spaces }) => spaces),
  );
  const { numbers, spaces, fillers } = domainsFor(filled, (space) => assembled.has(space));

  const [zones, isOpen, known] = [[] as Zone[], [] as boolean[], new Map<string, number>()];
  const numberOf = (panel: Panel, side: number, own: Omit<Zone, 'front'>): number => {
    const [space, group] = [panel.spaces[side], groupOf[panel.shell]];
    const zone: Zone = {
      ...own,
      front: numbers.get(space) ?? 0,
      ...(!own.isFree && all[space].group === group && { encloses: true }),
      ...(joints.has(group) && { joint: group }),
    };
    const key = JSON.stringify([zone, onBaffle.has(panel.shell)]);
    if (known.has(key)) return known.get(key) ?? 0;
    known.set(key, zones.length);
    const isDoubled = zone.back !== undefined || (hasWallLosses && hasLayers(zone, space));
    for (const each of isDoubled ? [zone, { ...zone, isSecond: true }] : [zone])
      isOpen[zones.push(each) - 1] = onBaffle.has(panel.shell);
    return known.get(key) ?? 0;
  };
  const hasLayers = ({ region, isFree: free, isGhost }: Zone, space: number): boolean => {
    const filler = ofSpace[space] ?? MEDIUM;
    const isViscous = filler === MEDIUM || partsOf(boundaries[filler]).kind.name === 'fluid';
    const isRigid = boundaries[region] === 'rigid' || letsSoundPass(boundaries[region]);
    return !free && !isGhost && isViscous && isRigid;
  };

  /** By panel and side. */
  const zoneAt = panels.map((panel): (number | undefined)[] => {
    const { regions, passage, shell } = panel;
    const only = (side: number, zone: Omit<Zone, 'front'>): (number | undefined)[] =>
      [FRONT, BACK].map((each) => (each === side ? numberOf(panel, side, zone) : undefined));
    if (!panel.spaces.some(isWet)) return [];
    if (onBaffle.has(shell)) return only(onBaffle.get(shell) ?? FRONT, { region: regions[0] });
    if (isFree(panel)) return only(FRONT, { region: passage ?? regions[0], isFree: true });
    const outer = outerSide(filled, panel);
    if (passage !== undefined && isBetween(panel)) {
      const own = only(outer, { region: passage, back: numbers.get(panel.spaces[1 - outer]) });
      if (joints.has(groupOf[shell]))
        own[1 - outer] = numberOf(panel, 1 - outer, { region: passage, isGhost: true });
      return own;
    }
    return [FRONT, BACK].map((side) => {
      if (!isWet(panel.spaces[side])) return undefined;
      // Wool that lies on a wall has that wall's condition there.
      const region = letsSoundPass(boundaries[regions[side]]) ? regions[1 - side] : regions[side];
      const isBack = side !== outer && isBetween(panel) && region === regions[1 - side];
      return numberOf(panel, side, { region, ...(isBack && { isBack }) });
    });
  });

  const isAssembly = joints.size > 0 || zones.some((zone) => zone.isFree);
  const regionNames = zones.map(({ region }) => names[region]);
  const mesh = wetMesh(filled, zoneAt, (zone) => (isAssembly ? zones[zone].front : 0), regionNames);
  const turns = isAssembly ? junctionTurns(filled, zoneAt, zones) : [];
  return { mesh, zones, spaces, fillers, isOpen, isAssembly, ...(turns.length > 0 && { turns }) };
}

/** Toward the open. Between two spaces as deep it is toward the larger. */
function outerSide({ spaces }: FilledSpaces, panel: Panel): number {
  const [front, back] = panel.spaces.map((space) => spaces[space]);
  return (front.depth - back.depth || back.volume - front.volume) <= 0 ? FRONT : BACK;
}

/** A triangle for each side that has a zone, facing that side. Different skins share no vertices. */
function wetMesh(
  { mesh, panelOf }: FilledSpaces,
  zoneAt: (number | undefined)[][],
  skinOf: (zone: number) => number,
  regionNames: string[],
): Mesh {
  const sides: (FaceSide & { zone: number })[] = [];
  panelOf.forEach((panel, face) =>
    zoneAt[panel].forEach((zone, side) => zone !== undefined && sides.push({ face, side, zone })),
  );
  const skins = [...groupBy(sides, ({ zone }) => skinOf(zone)).values()].map((own) => {
    const faces = own.map(({ face }) => face);
    const { curved } = mesh;
    const skin: Mesh = {
      vertices: mesh.vertices,
      triangles: gather(mesh.triangles, faces, 3),
      regions: Uint32Array.from(own, ({ zone }) => zone),
      regionNames,
      ...(curved && {
        curved: {
          ...curved,
          points: gather(curved.points, faces, 3 * polynomialCount(curved.degree)),
        },
      }),
    };
    own.forEach(({ side }, at) => side === BACK && flipTriangle(skin, at));
    return partOf(skin, () => true);
  });
  return skins.length > 1 ? mergeMeshes(skins) : skins[0];
}

/**
 * The field at a junction is as singular as at an edge with all the fluid that sound can reach there.
 * So a cloth across a straight duct has a turn of 0, and the rim of a port one of 90°.
 */
function junctionTurns(
  { fans, panelOf }: FilledSpaces,
  zoneAt: (number | undefined)[][],
  zones: Zone[],
): NonNullable<Arrangement['turns']> {
  const turns = new Map<string, [number, number, number]>();
  /** With the real zone of a ghost, and the one zone of a free sheet. */
  const zonesOf = ({ face, side }: FaceSide): number[] => {
    const [own, other] = [side, 1 - side].map((each) => zoneAt[panelOf[face]].at(each));
    const isShared =
      other !== undefined && (zones[other].isFree === true || zones[other].back !== undefined);
    return [...(own === undefined ? [] : [own]), ...(isShared ? [other] : [])];
  };
  const passes = (side: FaceSide): boolean =>
    zonesOf(side).some((zone) => zones[zone].back !== undefined || zones[zone].isFree);
  for (const { wedges } of fans) {
    const reach = (at: number, step: number, across: (wedge: Wedge) => FaceSide): number => {
      let angle = 0;
      for (let count = 1; passes(across(wedges[at])); count++) {
        if (count === wedges.length) return NaN;
        at = (at + step + wedges.length) % wedges.length;
        angle += wedges[at].angle;
      }
      return angle;
    };
    wedges.forEach(({ from, to, angle }, at) => {
      if (!passes(from) && !passes(to)) return;
      const beyond = reach(at, 1, (wedge) => wedge.to) + reach(at, -1, (wedge) => wedge.from);
      // Where sound passes all the way round, only the wedge itself counts.
      const turn = Math.min(Math.max(angle + (beyond || 0) - Math.PI, 0), Math.PI);
      for (const a of zonesOf(from))
        for (const b of zonesOf(to)) {
          const key = [Math.min(a, b), Math.max(a, b)].join();
          turns.set(key, [a, b, Math.max(turn, turns.get(key)?.[2] ?? 0)]);
        }
    });
  }
  return [...turns.values()];
}
