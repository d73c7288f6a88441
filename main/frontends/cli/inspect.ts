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
import { withRegions } from '../../contract/region-groups.js';
import type { ListedSpace } from '../../contract/space-text.js';
import { asGiven } from './given-settings.js';
import { materialOptions, materialsFrom, type MaterialOptions } from './material-options.js';

interface InspectOptions extends BodyOptions, MaterialOptions, SurroundingsOptions {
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
    .argument('[others...]', 'further mesh files or shapes of the same body');
  const ofBody = [...bodyOptions(), ...materialOptions(), ...surroundingsOptions()];
  for (const option of ofBody) command.addOption(option);
  command
    .addOption(jsonOption())
    .action((source: string, others: string[], options: InspectOptions) => {
      if (others.length > 0 || !looksLikeProject(source))
        return inspectBody(source, { ...options, others }, signal);
      refuseForProject(command, ofBody);
      return inspectProject(source, options, signal);
    });
}

async function inspectBody(
  source: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  const typed = { medium: options.medium, ...materialsFrom(options), ...surroundingsFrom(options) };
  const { body, refusal, readings, spaces, likeliest, itsSpaces } = await withEngine(
    { threads: 1 },
    async (engine) => {
      const judged = async (changes?: Reading['shape']): Promise<Verdict & { body: Body }> => {
        const own = await bodyFrom(engine, source, { ...options, ...changes }, signal);
        // A region whose file states no usable material is listed as rigid.
        const lacks = own.report.materials?.some(
          ({ material }) => typeof material === 'object' && 'lacks' in material,
        );
        const settings = withRegions(own, lacks ? typed : asGiven(typed, options));
        return { body: own, ...(await verdictOn(engine, own, settings, signal)) };
      };
      const given = await judged();
      const shape = options.json ? undefined : given.readings.at(0)?.shape;
      const mended = shape && (await judged(shape));
      return { ...given, likeliest: mended?.body, itsSpaces: mended?.spaces };
    },
  );
  const surroundings = describeSurroundings(typed);
  // An open rim that the surroundings close is no problem.
  const problems = refusal === undefined ? [] : body.report.problems;
  if (
    refusal !== undefined &&
    (surroundings.length > 0 || problems.length === 0 || body.report.junctions)
  )
    problems.unshift({ kind: 'surroundings', message: refusal, count: 1 });
  const report = { ...body.report, problems };
  if (options.json) {
    const advice = readings.map((each) => ({ ...each, options: optionsOf(each) }));
    await printJson({ ...report, spaces, advice }, signal);
    return;
  }
  const rows = [
    ...describeBody({ ...body, report }, spaces),
    ...surroundings.map((text): Row => ['Surroundings', text]),
    ...adviceLines(readings).map((line): Row => ['Advice', line]),
  ];
  const mended = likeliest?.report.closed
    ? ['', `With ${optionsOf(readings[0])}:`, ...formatTable(describeBody(likeliest, itsSpaces))]
    : [];
  await printLines([...formatTable(rows), ...mended], signal);
}

/** The spaces of a body in its surroundings, or why it cannot be solved there and the readings with which it can. */
interface Verdict {
  spaces?: ListedSpace[];
  refusal?: string;
  readings: Reading[];
}

async function verdictOn(
  engine: Engine,
  body: Body,
  settings: LayoutSettings,
  signal: AbortSignal,
): Promise<Verdict> {
  try {
    await engine.requireSound(body, settings, signal);
    return { spaces: await engine.spaces(body, settings, signal), readings: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message, remedy } = error;
    return { refusal: message, readings: remedy?.setting === 'body' ? remedy.readings : [] };
  }
}
