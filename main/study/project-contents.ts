// What a project holds beside its factors and responses: whose it is, its body and its convention.
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { bodySections, readBody } from '../../solver/project/body-sections.js';
import { jsonBytes, readJson } from '../../solver/project/json.js';
import { settingsSchema, type Settings } from '../../solver/settings.js';
import type { NamedBytes } from '../../solver/storage/append-sections.js';
import { isProjectFile, reading, type ProjectReader } from '../../solver/storage/project-reader.js';
import { conventionSchema, type Convention } from '../contract/convention.js';
import { hasPresentNumerics } from '../contract/made-by.js';
import { bodyDigest } from './response/digest.js';
import {
  digestOfSection,
  DRAFT_BODY,
  looksLikeBodyOf,
  readEncoded,
  readResponseHeadings,
} from './response/project-store.js';

/** In a project of the app, since its last save: whether the last command was for another body. */
export const LAST_COMMAND = 'lastCommand';

const workSchema = z.object({
  hasDraftBody: z.boolean(),
  results: z.array(z.unknown()).default([]),
  frequencySweep: z.unknown().optional(),
});
const deskSchema = z.object({
  forms: z.object({ convention: z.object({ convention: conventionSchema }).optional() }),
});

/** Its body may be painted, and so be nowhere else. Format 1 has no desk. */
export function isSavedByApp(reader: ProjectReader): boolean {
  if (reader.has('desk') || reader.has(LAST_COMMAND)) return true;
  if (!reader.has('work')) return false;
  const { results, frequencySweep } = readJson(reader, 'work', workSchema);
  return (
    results.length > 0 ||
    !!frequencySweep ||
    reader.entries.every(({ name }) => digestOfSection(name) === undefined)
  );
}

export function conventionSection(convention: Convention = 'physics'): NamedBytes {
  return { name: 'convention', bytes: jsonBytes(convention) };
}

export function conventionIn(reader: ProjectReader): Convention {
  if (reader.has('desk'))
    return readEncoded(reader, 'desk', deskSchema).forms.convention?.convention ?? 'physics';
  if (reader.has('convention')) return readJson(reader, 'convention', conventionSchema);
  // Format 2 has it only in the questions of a response.
  const last = reader.has('factors') ? undefined : readResponseHeadings(reader).at(-1);
  return last?.request.questions.at(0)?.convention ?? 'physics';
}

/** Undefined where there is no project. */
export function conventionOfProject(path?: string): Convention | undefined {
  return path !== undefined && isProjectFile(path) ? reading(path, conventionIn) : undefined;
}

function hasDraftBody(reader: ProjectReader): boolean {
  return reader.has('work') && readJson(reader, 'work', workSchema).hasDraftBody;
}

/** The one that the app showed last or, in any other project, that of the last command. */
export function shownBody(reader: ProjectReader): Body {
  return readBody(reader, hasDraftBody(reader) ? DRAFT_BODY : undefined);
}

/** The settings that go with it, in a project that has its work. */
export function shownSettings(reader: ProjectReader): Settings {
  return readJson(reader, 'work', z.object({ settings: settingsSchema })).settings;
}

/** The shown body, to be solved. Refuses where a later response is of another body, which may be meant. */
export function bodyToSolve(reader: ProjectReader): Body {
  const body = shownBody(reader);
  const isLeftBehind = (): boolean => {
    if (reader.has(LAST_COMMAND)) return readJson(reader, LAST_COMMAND, z.boolean());
    // In format 2 a project kept the body of its first command.
    const last =
      isSavedByApp(reader) || reader.has('convention')
        ? undefined
        : readResponseHeadings(reader).at(-1);
    return !!last && !hasPresentNumerics(last.madeBy) && !looksLikeBodyOf(last, body);
  };
  if (isLeftBehind())
    throw new InputError(
      `The last response in ${reader.path} is of another body than the ${body.name} that it holds. Name the mesh file as the body or, to use the one that it holds, save the project in the app.`,
    );
  return body;
}

/** For factors that a later body has left behind. */
export function staleFactorsWarning(path?: string): string[] {
  const isStale = (reader: ProjectReader): boolean => reader.has('factors') && hasDraftBody(reader);
  return path !== undefined && isProjectFile(path) && reading(path, isStale)
    ? [
        `The body in ${path} has changed since it was factored. These answers are for the earlier one.`,
      ]
    : [];
}

/** What makes a project open on this job. One from the app keeps its own body and convention. */
export function jobSections(
  reader: ProjectReader | undefined,
  { body, settings, convention }: { body: Body; settings: Settings; convention?: Convention },
): NamedBytes[] {
  const digest = bodyDigest(body);
  if (reader && isSavedByApp(reader))
    return [{ name: LAST_COMMAND, bytes: jsonBytes(bodyDigest(shownBody(reader)) !== digest) }];
  const holds = (prefix: string): boolean =>
    !!reader?.has(prefix) && bodyDigest(readBody(reader, prefix)) === digest;
  const factored = reader && holds('body') && readJson(reader, 'settings', z.unknown());
  const work = { settings: factored || settings, hasDraftBody: !factored };
  return [
    { name: 'work', bytes: jsonBytes(work) },
    ...(factored || holds(DRAFT_BODY) ? [] : bodySections(body, DRAFT_BODY)),
    conventionSection(convention ?? (reader?.has('factors') ? conventionIn(reader) : undefined)),
  ];
}
