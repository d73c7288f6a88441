// The results in a project, with their order and with those of their bodies that are not on screen.
import * as z from 'zod';
import type { Body } from '../../../../geometry/mesh.js';
import { bodySections, readBody } from '../../../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../../../solver/project/json.js';
import type { NamedBytes } from '../../../../solver/storage/append-sections.js';
import type { ProjectReader } from '../../../../solver/storage/project-reader.js';
import { encode } from '../../../contract/wire.js';
import {
  digestOfSection,
  frameSections,
  framesIn,
  headingSection,
  readEncoded,
  readHeadings,
} from '../../../study/response/project-store.js';
import { sourceSchema, withoutFolders, type KeptSource } from '../kept-source.js';
import type { Work } from '../work.js';
import { earlierResults } from './earlier-formats.js';
import { digestOfBody, isComputed, isOfBody, type KeptResult } from './kept-result.js';

const ORDER = 'resultOrder';
const BODIES = 'bodies/';

type Origin = { body?: Body; source?: KeptSource };

export function readResults(reader: ProjectReader, work: Work): KeptResult[] {
  const origins: Origin[] = [
    work,
    ...reader.entries
      .filter(({ name }) => name.startsWith(BODIES) && name.split('/').length === 2)
      .map(({ name }) => ({
        body: readBody(reader, name),
        source: reader.has(`${name}/source`)
          ? readEncoded(reader, `${name}/source`, sourceSchema)
          : undefined,
      })),
    { body: work.factorization?.body },
  ];
  const stored = readHeadings(reader).map((heading) =>
    'request' in heading ? { ...heading, frames: framesIn(reader, heading.id, true) } : heading,
  );
  const earlier = earlierResults(reader, work).filter(({ id }) =>
    stored.every((own) => own.id !== id),
  );
  const order = reader.has(ORDER) ? readJson(reader, ORDER, z.array(z.string())) : [];
  // Those that a command has added since come last.
  const placeOf = ({ id }: KeptResult): number =>
    order.includes(id) ? order.indexOf(id) : order.length;
  return [...earlier, ...stored]
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((result) => {
      if (!isComputed(result)) return result;
      const { body, source } = origins.find((origin) => isOfBody(result, origin.body)) ?? {};
      return { ...result, body, source };
    });
}

/** By the name of the section that holds each. */
function otherBodies({ results, body: present }: Work): Map<string, Origin & { body: Body }> {
  const bodies = new Map<string, Origin & { body: Body }>();
  for (const result of results.filter(isComputed)) {
    const { body, source } = result;
    if (!body || isOfBody(result, present)) continue;
    const name = BODIES + digestOfBody(body);
    bodies.set(name, { body, source: source ?? bodies.get(name)?.source });
  }
  return bodies;
}

/** Those that `reader` lacks. An unchanged result keeps its heading, which a command may have widened. */
export function resultSections(work: Work, reader?: ProjectReader): NamedBytes[] {
  return [
    { name: ORDER, bytes: jsonBytes(work.results.map(({ id }) => id)) },
    ...work.results.flatMap((result) => {
      const heading = headingSection(result);
      const isHeld = reader?.has(heading.name) && work.file?.results?.includes(result);
      const frames = isComputed(result) ? frameSections(result.id, result.frames, reader) : [];
      return isHeld ? frames : [heading, ...frames];
    }),
    ...[...otherBodies(work)]
      .filter(([name]) => !reader?.has(name))
      .flatMap(([name, { body, source }]) => [
        ...bodySections(body, name),
        ...(source ? [{ name: `${name}/source`, bytes: encode(withoutFolders(source)) }] : []),
      ]),
  ];
}

/** Of the results' sections. Only what this work once had goes, since a command may have added more. */
export function staleResultSections(work: Work, reader: ProjectReader): string[] {
  const deleted = new Set(work.file?.results?.map(({ id }) => id));
  for (const { id } of work.results) deleted.delete(id);
  const bodies = otherBodies(work);
  return reader.entries
    .map(({ name }) => name)
    .filter(
      (name) =>
        // Formats 1 and 2 kept patterns there.
        name.startsWith('result/') ||
        deleted.has(digestOfSection(name) ?? '') ||
        (name.startsWith(BODIES) && !bodies.has(name.split('/', 2).join('/'))),
    );
}
