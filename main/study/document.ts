// A study as it is written down: the body by its file, and each question with its output.
import { isAbsolute, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { isShapeText } from '../../geometry/shapes/parse-shape.js';
import type { Boundary } from '../../solver/settings.js';
import { isProjectFile, reading } from '../../solver/storage/project-reader.js';
import {
  writtenBodySchema,
  checkedArgument,
  isRecord,
  keyedError,
  settingsFields,
  withTolerance,
} from '../contract/arguments.js';
import { conventionSchema, convertedBoundary, type Convention } from '../contract/convention.js';
import { driversSchema } from '../contract/drivers.js';
import { excitationSchema, isMoving, type Question } from '../contract/question.js';
import { writtenQuestionFields, writtenQuestionSchema } from '../observables/asking.js';
import { observableOf } from '../observables/observables.js';
import { requestSchema, STUDY_VERSION, type Study, type StudyRequest } from '../contract/study.js';
import type { BodySource, Engine } from '../engine/engine.js';
import type { Factorization } from '../engine/factorization.js';
import { endingWarning, formatOf, requireWritable } from '../files/writers/writers.js';
import { bodyToSolve, conventionOfProject, staleFactorsWarning } from './project-contents.js';
import { solvableStudy } from './solvable.js';
import { withoutShorthand } from './shorthand.js';
import { facesUsed, type GivenSettings } from '../contract/region-groups.js';
import { withParts } from '../contract/placement.js';

const driven = excitationSchema.options[4];

export const documentSchema = z.object({
  version: z
    .literal(STUDY_VERSION, {
      error: `This EchoLU reads version ${STUDY_VERSION} of the study file.`,
    })
    .optional(),
  body: writtenBodySchema
    .extend({ source: z.string().optional().describe('A mesh file, a shape: text, or a project') })
    .refine(({ source, parts }) => source !== undefined || !!parts?.length, {
      path: ['source'],
      error: 'Give the source of the body, or its parts.',
    })
    .optional(),
  project: z
    .string()
    .optional()
    .describe(
      'Keeps the response, and the factors of one frequency. Without a body, its factors are used.',
    ),
  convention: conventionSchema
    .optional()
    .describe('Of impedances, and of each output that has none of its own'),
  settings: settingsFields.omit({ frequency: true }).optional(),
  ...requestSchema.pick({ frequencies: true, bands: true, everyFrequency: true }).shape,
  drivers: driversSchema
    .optional()
    .describe('For each output whose excitation is of the kind drivers'),
  outputs: z
    .array(
      writtenQuestionFields.extend({
        excitation: z
          .discriminatedUnion('kind', [
            driven.partial({ drivers: true }),
            ...excitationSchema.options.filter((each) => each !== driven),
          ])
          .optional()
          .describe(
            'A transmission loss and a mean over tilt need none, and nor does a study with drivers',
          ),
        convention: conventionSchema.optional(),
        file: z.string().optional().describe('CSV, or NAME.vtu, NAME.frd, NAME.zma or NAME.sofa'),
      }),
    )
    .max(100)
    .optional(),
});

let knownPlainKeys: Map<string, string> | undefined;

/** The keys that take only a number or only a boolean, wherever they stand in a study. */
function plainKeys(): Map<string, string> {
  if (knownPlainKeys) return knownPlainKeys;
  const types = new Map<string, string>();
  const visit = (node: unknown): void => {
    if (!isRecord(node)) return;
    for (const [key, schema] of Object.entries(isRecord(node.properties) ? node.properties : {})) {
      const type = isRecord(schema) ? String(schema.type).replace('integer', 'number') : '';
      types.set(key, (types.get(key) ?? type) === type ? type : 'mixed');
    }
    // Drivers are read by themselves.
    for (const [key, item] of Object.entries(node)) if (key !== 'drivers') visit(item);
  };
  visit(z.toJSONSchema(documentSchema, { io: 'input', unrepresentable: 'any' }));
  return (knownPlainKeys = types);
}

/** Without a body, the project has the body, the settings and the frequency. */
export interface StudyDocument extends Omit<StudyRequest, 'settings' | 'questions'> {
  body?: BodySource;
  project?: string;
  /** As it was stated, or as the project remembers it. The settings are for e^(−iωt) all the same. */
  convention?: Convention;
  settings?: GivenSettings;
  outputs: { question: Question; file?: string }[];
  /** About values that may have been meant otherwise. */
  warnings?: string[];
}

/** Checks a study and reads its tables. Its paths count from `folder`. */
export async function readDocument(
  given: unknown,
  folder = '',
  refusal = keyedError,
): Promise<StudyDocument> {
  const placed = (path: string): string =>
    isAbsolute(path) || !folder ? path : join(folder, path);
  const warnings: string[] = [];
  const whole = checkedArgument(
    documentSchema,
    await withoutShorthand(
      withConvention(given, placed),
      { placed, warn: (warning) => warnings.push(warning) },
      refusal,
      plainKeys,
    ),
    refusal,
  );
  const {
    project,
    settings,
    frequencies,
    bands,
    everyFrequency,
    drivers,
    convention = 'physics',
  } = whole;
  const body = whole.body && withParts(whole.body);
  const found = (source: string): string => (isShapeText(source) ? source : placed(source));
  if (!body && project === undefined)
    throw refusal(['body'], 'Give the body, or a project that has been factored.');
  if (!body && (settings ?? frequencies ?? bands))
    throw refusal(
      ['body'],
      'A project has its own settings and frequency. To change them, name it as the source of the body.',
    );
  const outputs = (whole.outputs ?? []).map(({ file, ...asked }, at) => {
    const refusing: typeof refusal = (path, message) => refusal(['outputs', at, ...path], message);
    const excitation =
      asked.excitation ??
      observableOf(asked).excitation?.(asked.result) ??
      (drivers && ({ kind: 'drivers' } as const));
    const question = checkedArgument(
      writtenQuestionSchema,
      {
        ...asked,
        excitation: excitation?.kind === 'drivers' ? { drivers, ...excitation } : excitation,
        convention: asked.convention ?? convention,
      },
      refusing,
    );
    try {
      return outputOf(question, file && placed(file), {
        frequencies: body ? frequencies : [1],
        bands,
      });
    } catch (error) {
      throw error instanceof InputError ? refusing(['file'], error.message) : error;
    }
  });
  return {
    body: body && {
      ...body,
      others: body.others?.map(found),
      source: found(body.source),
    },
    project: project && placed(project),
    convention: whole.convention ?? whole.outputs?.at(0)?.convention,
    settings:
      body &&
      convertedSettings(
        withTolerance(settings ?? settingsFields.omit({ frequency: true }).parse({})),
        convention,
      ),
    frequencies,
    bands,
    everyFrequency,
    outputs,
    ...(warnings.length > 0 && { warnings }),
  };
}

/** A study that names no convention has that of the project which its body or its factors are in. */
function withConvention(given: unknown, placed: (path: string) => string): unknown {
  if (!isRecord(given)) return given;
  const parts: unknown[] = [given, given.outputs].flat();
  if (parts.some((part) => isRecord(part) && part.convention !== undefined)) return given;
  const source = isRecord(given.body) ? given.body.source : given.project;
  const convention = typeof source === 'string' ? conventionOfProject(placed(source)) : undefined;
  return convention ? { ...given, convention } : given;
}

/** Refuses a file that cannot hold the result. The points of a SOFA file are its receivers. */
export function outputOf(
  asked: Question,
  file: string | undefined,
  study: Pick<StudyRequest, 'frequencies' | 'bands'>,
): StudyDocument['outputs'][number] {
  const { excitation, result } = asked;
  const isHeard = formatOf(file) === 'sofa' && result.kind === 'points' && !isMoving(excitation);
  const question: Question = isHeard
    ? { ...asked, result: { ...result, kind: 'impulseResponses' } }
    : asked;
  if (file !== undefined) requireWritable(file, question, study);
  return { question, file };
}

/** From `convention` to the solver's, or back. */
export function convertedSettings<Given extends GivenSettings>(
  settings: Given,
  convention: Convention,
): Given {
  if (convention === 'physics') return settings;
  const turned = (boundary: Boundary): Boundary => convertedBoundary(boundary, convention);
  const regionBoundaries = settings.regionBoundaries?.map((each) => ({
    ...each,
    boundary: turned(each.boundary),
  }));
  return {
    ...settings,
    boundary: settings.boundary && turned(settings.boundary),
    regionBoundaries,
  };
}

/** Loads the body. Without one it opens the project's factors, which the caller closes. */
export async function openStudy(
  {
    body,
    project,
    convention,
    settings,
    outputs,
    frequencies,
    bands,
    everyFrequency,
  }: StudyDocument,
  engine: Engine,
  signal?: AbortSignal,
): Promise<{
  study: Study;
  project?: string;
  convention?: Convention;
  factorization?: Factorization;
}> {
  const questions = outputs.map(({ question }) => question);
  if (body && settings) {
    const loaded = isProjectFile(body.source)
      ? bodyInProject(body)
      : await engine.loadBody({ ...body, usedFaces: facesUsed(settings, questions) }, signal);
    const given = { frequencies, bands, everyFrequency, body: loaded, settings, questions };
    return { study: await solvableStudy(given, engine, signal), project, convention };
  }
  const factorization = engine.open(project ?? '');
  return { study: studyOn(factorization, questions), factorization };
}

export function studyOn({ body, settings }: Factorization, questions: Question[]): Study {
  return { body, settings, frequencies: [settings.frequency], questions };
}

function bodyInProject({ source, ...options }: BodySource): Body {
  if (Object.values(options).some(Boolean))
    throw new InputError(`${source} is a project, whose body takes no options.`);
  return reading(source, bodyToSolve);
}

/** What to warn of before a study runs. */
export function warningsOf({ warnings = [], body, project, outputs }: StudyDocument): string[] {
  return [
    ...warnings,
    ...(body ? [] : staleFactorsWarning(project)),
    ...outputs.flatMap(({ file }) => endingWarning(file) ?? []),
  ];
}
