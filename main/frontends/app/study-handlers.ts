import { basename } from 'node:path';
import { isPainted } from '../../../geometry/assign-region.js';
import { inOtherConvention, type Question } from '../../contract/question.js';
import type { BodySource } from '../../engine/engine.js';
import { studyText } from '../../study/study-file.js';
import type { Handlers } from './handler.js';
import { requireOfBody } from './response-handlers.js';
import { csvName, questionOf } from './result-handlers.js';
import type { Workbench } from './workbench.js';

/** A painted or reopened body is in no mesh file, so the study reads it from the project. */
function sourceOf(bench: Workbench): { body: BodySource; notes: string[] } {
  const [body, { source, file }] = [bench.requireBody(), bench.work];
  const { name, isDirty } = bench.state.project;
  if (source && !isPainted(body)) {
    const own = { ...source, isUpload: undefined, contents: undefined };
    return source.isUpload
      ? {
          body: {
            ...own,
            source: basename(own.source),
            others: own.others?.map((path) => basename(path)),
          },
          notes: ['Put the mesh beside this file.'],
        }
      : { body: own, notes: [] };
  }
  if (body.shape) return { body: { source: body.shape }, notes: [] };
  return {
    body: { source: file?.path ?? `${name}.echolu` },
    notes: !file || isDirty ? ['The body is read from the project, so save that first.'] : [],
  };
}

export const studyHandlers = {
  getStudy(bench, { key, question, convention, errors }) {
    const { settings, results } = bench.work;
    const { body, notes } = sourceOf(bench);
    const { name } = bench.state.project;
    const output = (asked: Question, file: string): { question: Question; file: string } => ({
      question: { ...inOtherConvention(asked, convention), errors },
      file,
    });
    if (key === undefined) {
      const kept = results
        .filter(({ heading }) => heading.frequency === settings.frequency)
        .map((result) => output(questionOf(result.data), csvName(result)));
      const outputs = [
        ...new Map(
          [...kept, ...(question ? [output(question, `${name}.csv`)] : [])].map((each) => [
            each.file,
            each,
          ]),
        ).values(),
      ];
      return studyText(
        { frequencies: [settings.frequency], body, settings, outputs },
        undefined,
        notes,
      );
    }
    const { questions, ...request } = requireOfBody(bench, key).request;
    const outputs = questions.map((each, at) =>
      output(
        each,
        `${name}-response${at > 0 ? `-${at + 1}` : ''}.${each.result.kind === 'impulseResponses' ? 'sofa' : 'csv'}`,
      ),
    );
    return studyText({ ...request, body, outputs }, undefined, notes);
  },
} satisfies Partial<Handlers>;
