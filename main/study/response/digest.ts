// The key under which the frequencies of a job are stored.
import { createHash, type Hash } from 'node:crypto';
import type { Body } from '../../../geometry/mesh.js';
import { bodySections } from '../../../solver/project/body-sections.js';
import { isRecord } from '../../contract/arguments.js';
import { THIS_RELEASE } from '../../contract/made-by.js';
import { inOtherConvention } from '../../contract/question.js';
import { requestSchema } from '../../contract/study.js';
import { encode } from '../../contract/wire.js';
import type { FrameJob } from './frames.js';
import { motionOf } from '../../contract/drivers.js';

/** Keys that change how a job is told, and none of its values. */
const PRESENTATION = new Set(['errors', 'file', 'mesh', 'note', 'repairs', 'problems', 'fileUnit']);

/** A digest of everything that a frame depends on, the revision of the numerics included. */
export function digestOf({ body, ...job }: FrameJob): string {
  const { settings, questions } = requestSchema.parse({
    settings: job.settings,
    questions: job.questions.map((each) => inOtherConvention(each, 'physics')),
  });
  const solved = questions.map((question) =>
    question.excitation.kind === 'drivers'
      ? {
          ...question,
          excitation: question.excitation.drivers.map((each) => JSON.stringify(motionOf(each))),
        }
      : question,
  );
  return hashOf([THIS_RELEASE.revision, settings, solved, bodyDigest(body)])
    .digest('hex')
    .slice(0, 24);
}

/** The same for a body and for its copy in a project, whatever its name. */
export function bodyDigest(body: Body): string {
  const hash = hashOf([body.shape, body.mesh.regionNames, body.report]);
  for (const { name, bytes } of bodySections(body).filter((section) => section.name !== 'body'))
    hash.update(`${name} ${bytes.byteLength}`).update(bytes);
  return hash.digest('hex');
}

function hashOf(values: unknown[]): Hash {
  const hash = createHash('sha256');
  const text = JSON.stringify(values, (key, value: unknown) => {
    if (PRESENTATION.has(key)) return undefined;
    if (value instanceof Float64Array) {
      hash.update(encode(value));
      return value.length;
    }
    // Keys change their order when they are read back from a project.
    return isRecord(value) && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  });
  return hash.update(text);
}
