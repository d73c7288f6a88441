import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../common/input-error.js';
import { looksLikeProject, reading } from '../../../solver/storage/project-reader.js';
import { SURFACE_FORMATS, type SurfaceFormat } from '../../contract/body.js';
import { guarded } from '../../files/guard.js';
import { bodyFrom, bodyOptions, refuseForProject, type BodyOptions } from './body-options.js';
import { describeFinding } from './describe.js';
import { stopIfInterrupted } from '../../engine/interruption.js';
import { shownBody } from '../../study/project-contents.js';
import { firstGiven } from './options.js';
import { solvableStudy } from '../../study/solvable.js';
import { asGiven } from './given-settings.js';
import { settingsFrom, settingsOptions, type SettingsOptions } from './settings-options.js';
import { printNote, printWarnings } from './terminal.js';
import { withEngine } from '../../study/with-engine.js';

interface ExportOptions extends BodyOptions, SettingsOptions {
  output: string;
}

export function addExportCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('export')
    .description('write the repaired surface, or the refined one for a frequency or a project')
    .argument('<body-or-project>', 'a mesh file, a shape, or a project')
    .argument('[others...]', 'further mesh files of the same body')
    .requiredOption('-o, --output <file>', 'NAME.stl, NAME.msh or NAME.vtu, written in metres');
  const surfaceOptions = [...bodyOptions(), ...settingsOptions()];
  for (const option of surfaceOptions) command.addOption(option);
  command.action(async (source: string, others: string[], given: ExportOptions) => {
    const options = { ...given, others };
    const isProject = others.length === 0 && looksLikeProject(source);
    if (isProject) refuseForProject(command, surfaceOptions);
    const asked = firstGiven(command, settingsOptions())
      ? asGiven(settingsFrom(options), options)
      : undefined;
    const { output } = options;
    await guarded(async (guard) => {
      guard.addInputs(source, ...others);
      guard.reserve(output, extname(output).slice(1).toLowerCase());
      const format = formatOf(output);
      const unfactored =
        isProject &&
        reading(
          source,
          (reader) => !reader.has('factors') && reader.has('work') && shownBody(reader),
        );
      const bytes = await withEngine({ threads: 1 }, async (engine) => {
        if (unfactored) return engine.exportBody(unfactored, format, undefined, signal);
        if (isProject) return engine.exportProject(source, format);
        const read = await bodyFrom(engine, source, options, signal);
        const study =
          asked && (await solvableStudy({ body: read, settings: asked }, engine, signal));
        const { body = read, settings } = study ?? {};
        const jobForecast = settings && (await engine.forecast(body, settings, { signal }));
        guard.check();
        const made = await engine.exportBody(body, format, settings, signal);
        const { repairs, problems } = body.report;
        [...repairs.map(describeFinding), ...(jobForecast?.notes ?? [])].forEach(printNote);
        printWarnings([...problems.map(describeFinding), ...(jobForecast?.warnings ?? [])]);
        return made;
      });
      await stopIfInterrupted(signal);
      await guard.write(output, format, [bytes]);
      const surface = (isProject && !unfactored) || asked ? 'refined' : 'repaired';
      printNote(`Wrote the ${surface} surface, in metres, to ${output}.`);
    });
  });
}

function formatOf(path: string): SurfaceFormat {
  const format = SURFACE_FORMATS.find((known) => `.${known}` === extname(path).toLowerCase());
  if (!format) throw new InputError(`Cannot write ${path}: end its name in .stl, .msh or .vtu.`);
  return format;
}
