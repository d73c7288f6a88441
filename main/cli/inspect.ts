import type { Command } from 'commander';
import { InputError } from '../../solver/input-error.js';
import type { Unit } from '../../solver/mesh/units.js';
import { looksLikeProject } from '../../solver/storage/project-reader.js';
import { describeBody, describeJob, describeSummary, levelTable } from './describe.js';
import { formatTable } from '../contract/format.js';
import { jsonOption, unitOption } from './options.js';
import { printJson, printLines, printWarnings } from './terminal.js';
import { withEngine, withProject } from './with-engine.js';

interface InspectOptions {
  unit?: Unit;
  json?: boolean;
}

export function addInspectCommand(program: Command, signal: AbortSignal): void {
  program
    .command('inspect')
    .description('describe a body or a saved project')
    .argument(
      '<body-or-project>',
      'a mesh file, a shape such as shape:sphere,radius=1, or a project',
    )
    .addOption(unitOption())
    .addOption(jsonOption())
    .action((source: string, options: InspectOptions) => {
      return (looksLikeProject(source) ? inspectProject : inspectBody)(source, options, signal);
    });
}

async function inspectBody(
  source: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  const body = await withEngine({ threads: 1 }, (engine) =>
    engine.loadBody({ source, unit: options.unit }),
  );
  if (options.json) await printJson(body.report, signal);
  else await printLines(formatTable(describeBody(body)), signal);
}

async function inspectProject(
  path: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  if (options.unit) throw new InputError('--unit is for a body; a project is already in metres.');
  await withProject(path, { threads: 1 }, async ({ body, settings, summary }) => {
    if (options.json) {
      await printJson({ ...summary, settings, body: body.report }, signal);
    } else {
      const rows = [...describeJob(body, settings), ...describeSummary(summary)];
      await printLines([...formatTable(rows), '', ...levelTable(summary.levels)], signal);
    }
    printWarnings(summary.warnings);
  });
}
