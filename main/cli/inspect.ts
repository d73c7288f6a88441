import type { Command } from 'commander';
import { remedyFor } from '../../geometry/remedies.js';
import { looksLikeProject } from '../../solver/storage/project-reader.js';
import { bodyFrom, bodyOptions, refuseForProject, type BodyOptions } from './body-options.js';
import {
  describeBody,
  describeJob,
  describeNotes,
  describeSummary,
  levelTable,
} from './describe.js';
import { formatTable } from '../contract/format.js';
import { jsonOption } from './options.js';
import { withOption } from './remedy-text.js';
import { printJson, printLines, printWarnings } from './terminal.js';
import { withEngine, withProject } from './with-engine.js';

interface InspectOptions extends BodyOptions {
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
  for (const option of bodyOptions()) command.addOption(option);
  command
    .addOption(jsonOption())
    .action((source: string, others: string[], options: InspectOptions) => {
      if (others.length > 0 || !looksLikeProject(source))
        return inspectBody(source, { ...options, others }, signal);
      refuseForProject(command, bodyOptions());
      return inspectProject(source, options, signal);
    });
}

async function inspectBody(
  source: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  const [body, whole] = await withEngine({ threads: 1 }, async (engine) => {
    const given = await bodyFrom(engine, source, options, signal);
    const mirror = given.report.problems.find(({ mirrors }) => mirrors)?.mirrors;
    const isShown = mirror && !options.mirror && !options.json;
    // The part may lie on both sides of its rim, and then it has no whole.
    return [
      given,
      isShown &&
        (await bodyFrom(engine, source, { ...options, mirror }, signal).catch(() => undefined)),
    ] as const;
  });
  const problems = body.report.problems.map((each) => ({
    ...each,
    message: withOption(each.message, remedyFor(each)),
  }));
  if (options.json) await printJson({ ...body.report, problems }, signal);
  else {
    const mirrored =
      whole && whole.report.closed
        ? [
            '',
            `With --mirror ${whole.report.mirrors?.join() ?? ''}:`,
            ...formatTable(describeBody(whole)),
          ]
        : [];
    await printLines([...formatTable(describeBody(body)), ...mirrored], signal);
  }
}

async function inspectProject(
  path: string,
  options: InspectOptions,
  signal: AbortSignal,
): Promise<void> {
  await withProject(path, { threads: 1 }, async ({ body, settings, summary }) => {
    if (options.json) {
      await printJson({ ...summary, settings, body: body.report }, signal);
    } else {
      const rows = [
        ...describeJob(body, settings),
        ...describeSummary(summary),
        ...describeNotes(summary.notes),
      ];
      await printLines([...formatTable(rows), '', ...levelTable(summary.levels)], signal);
    }
    printWarnings(summary.warnings);
  });
}
