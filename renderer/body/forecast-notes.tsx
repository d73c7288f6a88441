import type { ReactNode } from 'react';
import { inMetres, lengthText } from '../../main/contract/values.js';
import type { Forecast } from '../../main/contract/state.js';
import { Notice } from '../controls/notice.js';
import { useAppState } from '../store/app-state.js';
import { changeShape } from '../store/settings.js';

function useForecast(): Pick<Forecast, 'notes' | 'warnings' | 'advice'> {
  const jobForecast = useAppState((state) => state.jobForecast);
  return jobForecast.status === 'ready' ? jobForecast.forecast : { notes: [], warnings: [] };
}

/** What refinement will do to the surface. */
export function ForecastNotes(): ReactNode {
  const { notes, advice } = useForecast();
  return notes
    .filter((note) => note !== advice?.message)
    .map((note) => (
      <p key={note} className="hint">
        {note}
      </p>
    ));
}

/** What to weigh before a run: the warnings, and the saving from a simpler mesh. */
export function ForecastAdvice(): ReactNode {
  const { advice, warnings } = useForecast();
  const canSimplify = useAppState(({ body }) => !!body?.options);
  const deviation = advice?.remedy.setting === 'simplify' ? advice.remedy.value : undefined;
  const length = lengthText.safeParse(deviation).data;
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {advice && <p className="hint">{advice.message}</p>}
      {length && canSimplify && (
        <button className="button" onClick={() => changeShape({ simplify: inMetres(length, 'm') })}>
          Simplify within {deviation}
        </button>
      )}
    </>
  );
}
