// Generated jobs, from the study to the final table. `npm run bench -- trial-jobs` runs 200 of them.
import { expect, it } from 'vitest';
import { Engine } from '../../../../main/engine/engine.js';
import { stacked } from '../../../../main/observables/result.js';
import { runStudy } from '../../../../main/study/run.js';
import { drawJobs } from '../../../support/generated-jobs.js';
import { errorOf } from '../../../support/judge-job.js';
import { isLong } from '../../../support/long.js';

const jobs = drawJobs(1, 10).filter(
  ({ name }) => isLong || ['round room', 'directivity of a band'].includes(name),
);

it.each(jobs)('is within the accuracy for a $name', async (job) => {
  const engine = new Engine({ threads: 1 });
  let isWatched = false;
  const { results } = await runStudy(job.study, {
    engine,
    onFrame: (_, frame) => (isWatched ||= frame.sentinelPressures?.length > 0),
  }).finally(() => engine.close());
  expect(errorOf(job, stacked(results[0]))).toBeLessThan(0.01);
  if (job.study.settings.interior) expect(isWatched).toBe(true);
});
