// The study of a result as a file, and as a command that runs that file.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { isPainted } from '../../../../geometry/assign-region.js';
import type { Body } from '../../../../geometry/mesh.js';
import { isShapeText } from '../../../../geometry/shapes/parse-shape.js';
import { bodyOptionsSchema } from '../../../contract/arguments.js';
import { fieldOf, inOtherConvention } from '../../../contract/question.js';
import type { RequestOf } from '../../../contract/requests.js';
import { stemOf } from '../../../contract/results.js';
import { fingerprint } from '../../../contract/study-facts.js';
import type { BodySource } from '../../../engine/engine.js';
import type { StudyDocument } from '../../../study/document.js';
import { studyText } from '../../../study/study-file.js';
import type { Handlers } from '../handler.js';
import { pathsOf } from '../kept-source.js';
import type { Workbench } from '../workbench.js';
import { computedOf, digestOfBody } from './kept-result.js';
import { nameOf } from './result-state.js';
import { withoutFolders } from '../../../../solver/project/body-sections.js';

/** The mesh files with their options or, for a body that is in none that can be found, the project. */
function sourceOf(bench: Workbench, body?: Body): { source: BodySource; note?: string } {
  const { file, body: present } = bench.work;
  const isBody = (other?: Body): boolean =>
    !!body && !!other && digestOfBody(body) === digestOfBody(other);
  const project = { source: file?.path ?? `${bench.state.project.name}.echolu` };
  if (body?.shape && !isPainted(body)) return { source: body.origin ?? { source: body.shape } };
  if (body?.origin && !isPainted(body)) {
    const { others, ...options } = bodyOptionsSchema.parse(body.origin);
    const found = (name: string): string => {
      const beside = file && !isAbsolute(name) ? join(dirname(file.path), name) : name;
      return existsSync(beside) ? beside : name;
    };
    const source = { ...options, source: found(body.origin.source), others: others?.map(found) };
    if (pathsOf(source).every((path) => isAbsolute(path) || isShapeText(path))) return { source };
    if (!isBody(file?.body))
      return {
        source,
        note: 'Put the mesh beside this file, or else save the project and ask for this again.',
      };
  }
  if (isBody(file?.body)) return { source: project };
  const steps = isBody(present) ? 'Save the project' : 'Duplicate the result and save the project';
  return { source: project, note: `${steps} first, since the body is read from it.` };
}

/** Of a result, or else of the settings on screen. */
function studyOf(
  bench: Workbench,
  { id, question, convention, errors, isPortable }: RequestOf<'getStudy'>,
  isUnique = false,
): { name: string; text: string } {
  const { settings, results } = bench.work;
  const result = id === undefined ? undefined : computedOf(results, id);
  const { questions, ...request } = result?.request ?? {
    settings,
    frequencies: [settings.frequency],
    questions: question ? [question] : [],
  };
  const { source, note } = sourceOf(bench, result ? result.body : bench.requireBody());
  const body = isPortable ? withoutFolders(source) : source;
  const notes = [
    ...(note ? [note] : []),
    ...(questions.some(fieldOf) ? ['Put the file of velocities beside this file.'] : []),
    ...(questions.some(({ modes }) => modes) ? ['Put the file of modes beside this file.'] : []),
  ];
  const textOf = (stem: string): string => {
    const outputs: StudyDocument['outputs'] = questions.map((each, at) => ({
      question: { ...inOtherConvention(each, convention), errors },
      file: `${stem}${at > 0 ? `-${at + 1}` : ''}.${each.result.kind === 'impulseResponses' ? 'sofa' : 'csv'}`,
    }));
    const project = result ? undefined : `${stem}.echolu`;
    return studyText({ ...request, body, project, outputs }, undefined, notes);
  };
  const stem = stemOf(bench.state.project.name, result ? nameOf(result) : 'study');
  const own = isUnique ? stemOf(stem.slice(0, 60), fingerprint(textOf(stem))) : stem;
  return { name: `${own}.toml`, text: textOf(own) };
}

export const studyHandlers = {
  getStudy: (bench, asked) => studyOf(bench, asked),

  /** Its files are named after its own text, so it replaces none of the user's. */
  getCommand(bench, asked) {
    const { name, text } = studyOf(bench, asked, true);
    const writing =
      process.platform === 'win32'
        ? `@'\n${text}'@ | Set-Content -Encoding utf8 ${name}`
        : `cat > ${name} <<'STUDY'\n${text}STUDY`;
    return `${writing}\necholu run ${name}\n`;
  },
} satisfies Partial<Handlers>;
