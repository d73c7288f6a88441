// Which faces of a thickened sheet move when its region is driven.
import { InputError } from '../../common/input-error.js';
import type { Body, SheetFace } from '../../geometry/mesh.js';
import type { Question } from '../contract/question.js';
import { byRegion } from '../contract/region-groups.js';

interface Driven {
  region?: string;
}

/** `gain` multiplies the velocity, so that a face which the thickness has stretched moves the volume that was drawn. */
type Moving<Entry> = Entry & { gain: number };

/** One entry for each region that moves. A sheet's own name moves its front. */
export function vibratingRegions<Entry extends Driven>(
  body: Body,
  entries: Entry[],
  rivals: Driven[] = [],
): Moving<Entry>[] {
  return regionsOf(body, entries, rivals)
    .filter(({ face, isNamed }) => !face || isNamed || ['front', 'both'].includes(face.side))
    .map(({ entry, face }) => ({ ...entry, gain: 1 / (face?.stretch ?? 1) }));
}

/** A piston is a rigid piece, with both its faces. Where all the sheets move, so does their thickness. */
export function pistonRegions<Entry extends Driven>(
  body: Body,
  entries: Entry[],
  rivals: Driven[] = [],
): Moving<Entry>[] {
  const moved = regionsOf(body, entries, rivals);
  const faces = new Set(moved.map(({ face }) => face));
  const isWhole = body.report.sheets?.faces?.every((face) => faces.has(face));
  return moved
    .filter(({ face, isNamed }) => isWhole === true || isNamed || face?.side !== 'edge')
    .map(({ entry, face }) => ({ ...entry, gain: isWhole ? 1 : 1 / (face?.stretch ?? 1) }));
}

/** Says which faces move, wherever the user named a sheet and not its face. */
export function sheetRemarks(
  body: Body,
  { excitation }: Pick<Question, 'excitation'>,
): { notes: string[]; warnings: string[] } {
  if (excitation.kind !== 'vibration') return { notes: [], warnings: [] };
  const { velocities, pistons = [] } = excitation;
  const facesOf = (entry: Driven, side: SheetFace['side']): SheetFace[] =>
    regionsOf(body, [entry]).flatMap(({ face, isNamed }) =>
      face?.side === side && !isNamed ? face : [],
    );
  const quoted = ({ region }: Driven): string => JSON.stringify(region);
  return {
    notes: velocities.flatMap((entry) => {
      const [front, back] = [facesOf(entry, 'front').at(0), facesOf(entry, 'back').at(0)];
      return front && back
        ? `Only the front of the sheet ${quoted(entry)} moves, which faces ${front.facing}. Drive ${JSON.stringify(back.name)} for the other face.`
        : [];
    }),
    warnings: [
      ...velocities
        .filter((entry) => facesOf(entry, 'both').length > 0)
        .map(
          (entry) =>
            `Both faces of the sheet ${quoted(entry)} move, since it lies in a mirror plane.`,
        ),
      ...pistons.flatMap((entry) => {
        const front = facesOf(entry, 'front').at(0);
        return front
          ? `Both faces of the piston ${quoted(entry)} move, as those of a driver with an open back do. For one with a closed back, drive ${JSON.stringify(front.name)}.`
          : [];
      }),
    ],
  };
}

/** An entry for each region that the names cover. `isNamed` where its own name was given, and not a group's. */
function regionsOf<Entry extends Driven>(
  body: Body,
  entries: Entry[],
  rivals: Driven[] = [],
): { entry: Entry; face?: SheetFace; isNamed: boolean }[] {
  const { repairs, sheets } = body.report;
  const removal = repairs.find(({ regions }) =>
    regions?.some((name) => entries.some(({ region }) => region === name)),
  );
  if (removal) throw new InputError(`${removal.message}. What is removed cannot be driven.`);
  const faces = new Map(sheets?.faces?.map((face) => [face.name, face]));
  const tagged = entries.map((given) => ({ given, region: given.region }));
  return byRegion(body, tagged, rivals).map(({ given, region }) => ({
    entry: { ...given, region },
    face: faces.get(region ?? ''),
    isNamed: region === given.region,
  }));
}
