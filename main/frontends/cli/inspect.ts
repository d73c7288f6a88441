import type { Command } from 'commander';
import { InputError, type Reading } from '../../../common/input-error.js';
import type { Body } from '../../../geometry/mesh.js';
import type { LayoutSettings } from '../../../solver/layout/layout.js';
import { looksLikeProject } from '../../../solver/storage/project-reader.js';
import { bodyFrom, bodyOptions, refuseForProject, type BodyOptions } from './body-options.js';
import { describeBody, type Row } from './describe.js';
import { describeSurroundings } from '../../contract/boundary-text.js';
import type { Engine } from '../../engine/engine.js';
import { formatTable } from '../../contract/format.js';
import { inspectProject } from './inspect-project.js';
import { jsonOption } from './options.js';
import { adviceLines, optionsOf } from './remedy-text.js';
import {
  surroundingsFrom,
  surroundingsOptions,
  type SurroundingsOptions,
} from './surroundings-options.js';
import { printJson, printLines } from './terminal.js';
import { withEngine } from '../../study/with-engine.js';

interface InspectOptions extends BodyOptions, SurroundingsOptions {
  json?: boolean;
}

export function addInspectCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('inspect')
    .description('describe a body or a saved project')
    .argument(
      '<body-or-project>',
      'a mesh file, a shape such as shape:sphere,radius=1, or a project',
    )
    .argument('[others...]', 'further mesh files of the same body');
  for (const option of [...bodyOptions(), ...surroundingsOptions()]) command.addOption(option);
  command
    .addOption(jsonOption())
    .action((source: string, others: string[], options: InspectOptions) => {
      if (others.length > 0 || !looksLikeProject(source))
        return inspectBody(source, { ...options, others }, signal);
      refuseForProject(command, [...bodyOptions(), ...surroundingsOptions()]);
      return inspectProject(source, options, signal);
    });
}

async function inspectBody(
  source: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  const settings = { boundary: 'rigid', ...surroundingsFrom(options) } as const;
  const { body, refusal, readings, likeliest } = await withEngine(
    { threads: 1 },
    async (engine) => {
      const given = await bodyFrom(engine, source, options, signal);
      const verdict = await verdictOn(engine, given, settings, signal);
      const shape = options.json ? undefined : verdict.readings.at(0)?.shape;
      const omit = [...(options.omit ?? []), ...(shape?.omit ?? [])];
      return {
        body: given,
        ...verdict,
        likeliest:
          shape && (await bodyFrom(engine, source, { ...options, ...shape, omit }, signal)),
      };
    },
  );
  const surroundings = describeSurroundings(settings);
  // An open rim that the surroundings close is no problem.
  const problems = refusal === undefined ? [] : body.report.problems;
  if (refusal !== undefined && (surroundings.length > 0 || problems.length === 0))
    problems.unshift({ kind: 'surroundings', message: refusal, count: 1 });
  const report = { ...body.report, problems };
  if (options.json) {
    const advice = readings.map((each) => ({ ...each, options: optionsOf(each) }));
    await printJson({ ...report, advice }, signal);
    return;
  }
  const rows = [
    ...describeBody({ ...body, report }),
    ...surroundings.map((text): Row => ['Surroundings', text]),
    ...adviceLines(readings).map((line): Row => ['Advice', line]),
  ];
  const mended = likeliest?.report.closed
    ? ['', `With ${optionsOf(readings[0])}:`, ...formatTable(describeBody(likeliest))]
    : [];
  await printLines([...formatTable(rows), ...mended], signal);
}

/** Why the body cannot be solved in these surroundings, and the readings with which it can. */
async function verdictOn(
  engine: Engine,
  body: Body,
  settings: LayoutSettings,
  signal: AbortSignal,
): Promise<{ refusal?: string; readings: Reading[] }> {
  try {
    await engine.requireSound(body, settings, signal);
    return { readings: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message, remedy } = error;
    return { refusal: message, readings: remedy?.setting === 'body' ? remedy.readings : [] };
  }
}
