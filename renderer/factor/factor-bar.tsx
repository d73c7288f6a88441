import './factor.css';
import { CircleStop, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes, formatCount, formatSeconds } from '../../main/contract/format.js';
import type { AppState } from '../../main/contract/state.js';
import { ForecastAdvice } from '../body/forecast-notes.js';
import { withControl } from '../controls/remedy-text.js';
import { Facts } from '../controls/facts.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notice } from '../controls/notice.js';
import { commands, isEnabled, shortcutText } from '../shell/commands.js';
import { isSolvable, useAppState } from '../store/app-state.js';
import { describeSurroundings } from '../../main/contract/boundary-text.js';
import { startResponse } from '../response/response-form.js';
import { attempt } from '../store/failures.js';
import { jobObstacle } from '../../main/contract/job-questions.js';
import { useJob, useRegionNames } from '../workflow/job.js';
import { useLayout } from '../store/layout.js';

function figures({ run, jobForecast }: AppState): Record<string, string> {
  if (run)
    return {
      Elapsed: formatSeconds(run.seconds),
      Remaining: `≈ ${formatSeconds(run.secondsLeft)}`,
    };
  if (jobForecast.status !== 'ready') {
    const blank = jobForecast.status === 'pending' ? '…' : '–';
    return { Unknowns: blank, Memory: blank, Time: blank };
  }
  const { unknowns, forecast } = jobForecast.forecast;
  return {
    Unknowns: formatCount(unknowns),
    Memory: `≈ ${formatBytes(forecast.peakBytes)}`,
    Time: `≈ ${formatSeconds(forecast.seconds)}`,
  };
}

function Obstacle(): ReactNode {
  const { body, jobForecast, runFailure, settings } = useAppState((state) => state);
  // A lone sheet is a problem that the run mends, and then the forecast is ready.
  if (
    body?.report.problems.length &&
    jobForecast.status !== 'ready' &&
    describeSurroundings(settings).length === 0
  )
    return <Notice tone="danger">Mend the body’s problems first.</Notice>;
  if (jobForecast.status === 'refused')
    return <Notice tone="danger">{withControl(jobForecast)}</Notice>;
  return runFailure && <Notice tone="danger">{runFailure}</Notice>;
}

/** Stays in sight under the steps, since each of them changes the forecast. */
export function FactorBar(): ReactNode {
  const state = useAppState((whole) => whole);
  const { run, factorization } = state;
  const command = run ? 'cancel' : 'factor';
  const isResponse = useLayout(({ step }) => step === 'response') && !run;
  const lacking = jobObstacle(useJob(), useRegionNames());
  const isNeeded = !run && (!factorization || factorization.isOutOfDate);
  return (
    <section className="stack factor-bar" aria-label="Forecast">
      <FailureNotice place="settings" />
      <FailureNotice place="factor" />
      {!run && <Obstacle />}
      {isNeeded && <ForecastAdvice />}
      {isResponse ? (
        <>
          <FailureNotice place="frequencies" />
          {lacking && <Notice tone="warning">{lacking}</Notice>}
          <button
            className="button primary"
            disabled={!isSolvable(state) || !!lacking}
            onClick={() => attempt('frequencies', startResponse)}
          >
            <Play />
            {state.queue.length > 0 ? 'Add to the queue' : 'Compute the response'}
          </button>
        </>
      ) : (
        <>
          <Facts facts={figures(state)} />
          <button
            className={isNeeded ? 'button primary' : 'button'}
            title={shortcutText(command)}
            disabled={!isEnabled(command, state)}
            onClick={({ detail: clicks }) => {
              // The second click of a double-click would cancel what the first one started.
              if (clicks < 2) commands[command].run();
            }}
          >
            {run ? <CircleStop /> : <Play />}
            {commands[command].label}
          </button>
        </>
      )}
    </section>
  );
}
