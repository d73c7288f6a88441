import { InputError } from '../../../common/input-error.js';
import { reading, type ProjectReader } from '../../../solver/storage/project-reader.js';
import { formatCount, formatSpan, formatTable } from '../../contract/format.js';
import { hasPresentNumerics, madeByText, type MadeBy } from '../../contract/made-by.js';
import { withRegions } from '../../contract/region-groups.js';
import { makerOfFactors, readHeading } from '../../engine/project.js';
import { frequenciesIn, readResponseHeadings } from '../../study/response/project-store.js';
import { conventionIn, shownBody, shownSettings } from '../../study/project-contents.js';
import { shownSpaces } from '../../study/shown-spaces.js';
import { withEngine } from '../../study/with-engine.js';
import { describeSpaces } from './describe-regions.js';
import {
  describeBody,
  describeJob,
  describeNotes,
  describeSummary,
  levelTable,
  type Row,
} from './describe.js';
import { printJson, printLines, printWarnings } from './terminal.js';

interface ListedResponse {
  name?: string;
  description: string;
  results: string[];
  /** Those that are solved, in Hz. */
  frequencies: number[];
  madeBy: MadeBy;
}

/** The factors of a project, or else its body; and then its responses. */
export async function inspectProject(
  path: string,
  { json }: { json?: boolean },
  signal: AbortSignal,
): Promise<void> {
  const { factors, body, layout, convention, responses } = reading(path, (reader) => {
    const heading = reader.has('factors') || !reader.has('work') ? readHeading(reader) : undefined;
    return {
      factors: heading && { ...heading, madeBy: makerOfFactors(reader) },
      body: heading?.body ?? shownBody(reader),
      layout: heading?.settings ?? shownSettings(reader),
      convention: conventionIn(reader),
      responses: responsesIn(reader),
    };
  });
  const spaces = await withEngine({ threads: 1 }, async (engine) => {
    try {
      return await shownSpaces(engine, body, withRegions(body, layout), signal);
    } catch (error) {
      // The app saves work that cannot be solved yet, and the rest of it is still described.
      if (!(error instanceof InputError)) throw error;
      return [];
    }
  });
  const { summary, settings, madeBy } = factors ?? {};
  if (json) {
    await printJson(
      {
        ...summary,
        settings,
        body: body.report,
        ...(spaces.length > 0 && { spaces }),
        madeBy,
        convention,
        ...(responses.length > 0 && { responses }),
      },
      signal,
    );
  } else {
    const rows: Row[] = [
      ...(factors
        ? [
            ...describeJob(body, factors.settings),
            ...describeSpaces(spaces),
            ...describeSummary(factors.summary),
            ...describeNotes(factors.summary.notes),
            ['Made by', madeByText(factors.madeBy)] satisfies Row,
          ]
        : [...describeBody(body, spaces), ['Factors', 'none'] satisfies Row]),
      ['Convention', convention],
      ...responses.map(describeResponse),
    ];
    await printLines(
      [...formatTable(rows), ...(summary ? ['', ...levelTable(summary.levels)] : [])],
      signal,
    );
  }
  printWarnings(summary?.warnings ?? []);
}

function responsesIn(reader: ProjectReader): ListedResponse[] {
  return readResponseHeadings(reader).map(({ name, description, request, id, madeBy }) => ({
    name,
    description,
    results: request.questions.map(({ result }) => result.kind),
    frequencies: frequenciesIn(reader, id),
    madeBy,
  }));
}

function describeResponse({
  name,
  description,
  results,
  frequencies,
  madeBy,
}: ListedResponse): Row {
  const solved = `${formatCount(frequencies.length)} solved${frequencies.length > 0 ? `, ${formatSpan(frequencies)}` : ''}`;
  const maker = `${madeByText(madeBy)}${hasPresentNumerics(madeBy) ? '' : ', which is never resumed'}`;
  return ['Response', `${name ?? results.join(', ')} of ${description}; ${solved}; ${maker}`];
}
