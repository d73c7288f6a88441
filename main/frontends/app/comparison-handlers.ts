// The lists of responses and of measured curves, and what is brought into them from outside.
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { readMeasuredCurve } from '../../files/tables/measured-curve.js';
import type { Handlers } from './handler.js';
import { nameOfResponse } from './kept-response.js';
import { openWork } from './work-file.js';
import { titleOf } from './work.js';

const LONGEST_NAME = 200;

export const comparisonHandlers = {
  renameResponse(bench, { key, name }) {
    const { responses, measured } = bench.work;
    bench.edit(
      {
        responses: responses.map((own) => (own.digest === key ? { ...own, name } : own)),
        measured: measured.map((own) => (own.key === key ? { ...own, name } : own)),
      },
      'the name',
    );
  },

  async deleteResponse(bench, { key }) {
    await bench.queue.stop(key);
    const { responses, measured } = bench.work;
    bench.edit(
      {
        responses: responses.filter(({ digest }) => digest !== key),
        measured: measured.filter((own) => own.key !== key),
      },
      'the deletion',
    );
  },

  addMeasured(bench, { name, bytes, convention }) {
    const curve = {
      key: randomUUID(),
      name: name.slice(0, LONGEST_NAME),
      dataset: readMeasuredCurve(name, bytes, convention),
    };
    bench.edit({ measured: [...bench.work.measured, curve] }, 'the measured curve');
  },

  addFromProject(bench, { token }) {
    const { path } = bench.grants.get(token, 'read');
    const other = openWork(bench.engine, path);
    other.factorization?.close();
    const { results, responses, measured } = bench.work;
    const named = (name: string): string =>
      `${titleOf(basename(path))}: ${name}`.slice(0, LONGEST_NAME);
    const firstId = results.reduce(
      (next, { heading }) => Math.max(next, heading.id + 1),
      Date.now(),
    );
    const added = {
      results: other.results.map(({ heading, data }, at) => ({
        heading: { ...heading, id: firstId + at, name: named(heading.name) },
        data,
      })),
      responses: other.responses
        .filter(({ digest }) => responses.every((own) => own.digest !== digest))
        .map((own) => ({ ...own, name: named(nameOfResponse(own)) })),
      measured: other.measured.filter(({ key }) => measured.every((own) => own.key !== key)),
    };
    if (Object.values(added).flat().length === 0)
      throw new InputError(`${basename(path)} holds no result that this project lacks.`);
    bench.edit(
      {
        results: [...results, ...added.results],
        responses: [...responses, ...added.responses],
        measured: [...measured, ...added.measured],
      },
      'the comparison',
    );
  },
} satisfies Partial<Handlers>;
