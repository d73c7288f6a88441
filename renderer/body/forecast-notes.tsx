import type { ReactNode } from 'react';
import { inMetres, lengthText } from '../../main/contract/values.js';
import { inAppWords } from '../controls/app-wording.js';
import { Notice } from '../controls/notice.js';
import { useAppState } from '../store/app-state.js';
import { changeShape } from '../store/settings.js';

const SUGGESTION = /within ([\d.e+-]+ \S+) \(--simplify\)/;

function useForecast(): { notes: string[]; warnings: string[] } {
  const outlook = useAppState((state) => state.outlook);
  return outlook.status === 'ready' ? outlook.forecast : { notes: [], warnings: [] };
}

/** What refinement will do to the surface. */
export function ForecastNotes(): ReactNode {
  return useForecast()
    .notes.filter((note) => !SUGGESTION.test(note))
    .map((note) => (
      <p key={note} className="hint">
        {inAppWords(note)}
      </p>
    ));
}

/** What to weigh before a run: the warnings, and the saving from a simpler mesh. */
export function ForecastAdvice(): ReactNode {
  const { notes, warnings } = useForecast();
  const canSimplify = useAppState(({ body }) => !!body?.options);
  const suggestion = notes.find((note) => SUGGESTION.test(note));
  const deviation = SUGGESTION.exec(suggestion ?? '')?.[1];
  const length = lengthText.safeParse(deviation).data;
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {inAppWords(warning)}
        </Notice>
      ))}
      {suggestion && <p className="hint">{suggestion.replace(SUGGESTION, 'within $1')}</p>}
      {length && canSimplify && (
        <button className="button" onClick={() => changeShape({ simplify: inMetres(length, 'm') })}>
          Simplify within {deviation}
        </button>
      )}
    </>
  );
}
