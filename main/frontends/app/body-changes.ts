// How the rest of a study follows a change of its body.
import { InputError } from '../../../common/input-error.js';
import { assignRegion } from '../../../geometry/assign-region.js';
import type { Body, Mesh } from '../../../geometry/mesh.js';
import { pointAt, type Vector } from '../../../geometry/vector.js';
import { answered, askedAgain } from '../../contract/job-questions.js';
import type { Placement } from '../../contract/placement.js';
import { pointText } from '../../contract/values.js';
import type { KeptSource } from './kept-source.js';
import { settingsFor } from './material-handlers.js';
import { joinedName } from './parts.js';
import type { AppStudy } from './work.js';

/** A region of the same name keeps its part. What was placed on the old body goes. */
export function afterImport(study: AppStudy, body: Body): AppStudy {
  const { excitation, slice, physics, job, surfaceLook } = study.forms;
  const { planes = [], baffle } = study.settings;
  const cleared = {
    ...study.settings,
    fills: undefined,
    refinement: undefined,
    localRefinements: undefined,
  };
  const settings = settingsFor(body, cleared, study);
  const forms = {
    job,
    response: study.forms.response,
    excitation: excitation && {
      ...excitation,
      imported: undefined,
      forces: undefined,
      modes: undefined,
    },
    velocityFile: undefined,
    modeFile: undefined,
    spaceCut: undefined,
    surfaceLook: surfaceLook && { ...surfaceLook, hidden: undefined },
    slice: slice && { ...slice, offset: undefined, width: undefined },
    physics: {
      ...physics,
      earlierPlanes: [...planes, ...(baffle ? [baffle] : [])].map(({ axis, offset }) => ({
        axis,
        offset,
      })),
    },
  };
  return askedAgain({ settings, forms }, body.mesh.regionNames);
}

const scaledBy =
  (ratio: number) =>
  (length: number): number =>
    Number((length * ratio).toPrecision(12));

export function scaledSource(source: KeptSource, ratio: number): KeptSource {
  const { thicken, simplify, regions, placements } = source;
  const scaled = scaledBy(ratio);
  const placed = <Own extends Placement>(own: Own): Own => ({
    ...own,
    ...(own.move && { move: own.move.map(scaled) }),
    ...(own.copies && { copies: { ...own.copies, step: own.copies.step.map(scaled) } }),
  });
  return {
    ...source,
    // A part with a unit of its own keeps its size, and so its place.
    placements: placements?.map((part) => (part.unit ? part : placed(part))),
    thicken: typeof thicken === 'number' ? scaled(thicken) : thicken,
    simplify: simplify && scaled(simplify),
    regions: regions?.map((each) =>
      'at' in each ? { ...each, at: each.at.map(scaled) as Vector } : each,
    ),
  };
}

/** What was placed on the body, or beside it, keeps its place there. */
export function inOtherUnit({ settings, forms }: AppStudy, ratio: number): AppStudy {
  const { slice, physics, job, response, excitation, spaceCut } = forms;
  const scaled = scaledBy(ratio);
  const moved = <Plane extends { axis: string; offset: number }>(plane: Plane): Plane =>
    physics?.earlierPlanes?.some(
      ({ axis, offset }) => axis === plane.axis && offset === plane.offset,
    )
      ? plane
      : { ...plane, offset: scaled(plane.offset) };
  const study = {
    settings: {
      ...settings,
      fills: settings.fills?.map((fill) => ({ ...fill, at: fill.at.map(scaled) as Vector })),
      planes: settings.planes?.map(moved),
      baffle: settings.baffle && moved(settings.baffle),
      localRefinements: settings.localRefinements?.map((each) =>
        'region' in each
          ? each
          : { ...each, centre: each.centre.map(scaled) as Vector, radius: scaled(each.radius) },
      ),
    },
    forms: {
      job,
      response,
      excitation: excitation && {
        ...excitation,
        forces: excitation.forces?.map((each) => ({
          ...each,
          position:
            pointText.safeParse(each.position).data?.map(scaled).join(', ') ?? each.position,
        })),
      },
      spaceCut: spaceCut && { ...spaceCut, offset: spaceCut.offset && scaled(spaceCut.offset) },
      slice: slice && {
        ...slice,
        offset: slice.offset && scaled(slice.offset),
        width: slice.width && scaled(slice.width),
      },
    },
  };
  const points = Object.entries(job?.answers ?? {}).flatMap(([name, text]) => {
    const point = pointText.safeParse(text).data;
    return point ? [[name, point.map(scaled).join(', ')] as const] : [];
  });
  return points.length > 0 ? answered(study, Object.fromEntries(points)) : study;
}

function triangleKeys({ vertices, triangles, regions }: Mesh): string[] {
  return Array.from(regions, (_, face) =>
    pointAt(triangles, face)
      .map((vertex) => pointAt(vertices, vertex).join())
      .sort()
      .join(' '),
  );
}

/** `joined` is `unpainted` with a part more or less. It gets the paint, and each mention of a region its new name. */
export function afterOtherParts(
  { body: old, source, settings, forms }: Required<AppStudy>,
  unpainted: Body,
  joined: Body,
): AppStudy {
  const nameAt = ({ mesh }: Body, face: number): string => mesh.regionNames[mesh.regions[face]];
  const faces = new Map(triangleKeys(joined.mesh).map((key, face) => [key, face]));
  const places = triangleKeys(unpainted.mesh).map((key) => faces.get(key));
  const names = new Map<string, string>();
  const paint = new Map<string, Uint8Array>();
  for (const [face, place] of places.entries()) {
    const [own, shown] = [nameAt(unpainted, face), nameAt(old, face)];
    if (place !== undefined) names.set(own, nameAt(joined, place));
    if (shown === own) continue;
    if (place === undefined)
      throw new InputError(
        'This changes the painted triangles. Export the mesh as MSH and import that first.',
      );
    const chosen = paint.get(shown) ?? new Uint8Array(joined.mesh.regions.length);
    paint.set(shown, chosen.fill(1, place, place + 1));
  }
  const renamed = (name: string): string =>
    names.get(name) ??
    [joinedName(source, name)].find((whole) => joined.mesh.regionNames.includes(whole)) ??
    name;
  const body = [...paint].reduce(
    (own, [name, chosen]) => assignRegion(own, chosen, renamed(name)),
    joined,
  );
  const inRegion = <Entry extends object>(entry: Entry): Entry =>
    'region' in entry && typeof entry.region === 'string'
      ? { ...entry, region: renamed(entry.region) }
      : entry;
  const { regionBoundaries, localRefinements } = settings;
  const { excitation, response, job, surfaceLook } = forms;
  const regionsIn = (text: string): string =>
    text
      .split(',')
      .map((name) => renamed(name.trim()))
      .join(', ');
  return {
    body,
    settings: settingsFor(body, {
      ...settings,
      regionBoundaries: regionBoundaries?.map(inRegion),
      localRefinements: localRefinements?.map(inRegion),
    }),
    forms: {
      surfaceLook: surfaceLook && { ...surfaceLook, hidden: surfaceLook.hidden?.map(renamed) },
      excitation: excitation && {
        ...excitation,
        velocities: excitation.velocities.map(inRegion),
        pressures: excitation.pressures?.map(inRegion),
        drivers: excitation.drivers?.map((own) => ({ ...own, regions: own.regions.map(inRegion) })),
      },
      response: response && {
        ...response,
        outputs: response.outputs.map(({ kind, texts }) => ({
          kind,
          texts: { ...texts, ...(texts.ports && { ports: regionsIn(texts.ports) }) },
        })),
      },
      job: job && {
        ...job,
        answers:
          job.answers &&
          Object.fromEntries(
            Object.entries(job.answers).map(([name, text]) => [name, renamed(text)]),
          ),
      },
    },
  };
}
