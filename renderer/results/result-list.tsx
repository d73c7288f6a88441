import { CircleStop, Copy, Pencil, Play, SlidersHorizontal, Trash2 } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { formatFrequency } from '../../main/contract/format.js';
import { LIVE, type ResultState } from '../../main/contract/results.js';
import { tellingFacts } from '../../main/contract/study-facts.js';
import { IconButton } from '../controls/icon-button.js';
import { RenamingField } from '../controls/renaming-field.js';
import { seriesColour } from '../plots/series-colours.js';
import { useExcitation } from '../solve/excitation.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { settleSettings } from '../store/settings.js';
import { useTheme } from '../theme/theme.js';
import { LIVE_NAME } from './shown-plot.js';
import { hasLivePattern, shownIds, tick, useShown } from './shown-results.js';

interface TickProps {
  id: string;
  name: string;
  detail: string;
  place: number;
  isShown: boolean;
}

function Tick({ id, name, detail, place, isShown }: TickProps): ReactNode {
  return (
    <label className="line grow result-tick">
      <input
        type="checkbox"
        style={{ accentColor: seriesColour(place, useTheme()) }}
        checked={isShown}
        onChange={({ target }) => tick(id, target.checked)}
      />
      <span>
        {name} <span className="hint">{detail}</span>
      </span>
    </label>
  );
}

function Row({
  result,
  ...look
}: { result: ResultState } & Omit<TickProps, 'id' | 'name'>): ReactNode {
  const { id, name, isComplete, hasBody, following } = result;
  const turn = useAppState(({ queue }) => queue.findIndex(({ key }) => key === id));
  const [isRenaming, setIsRenaming] = useState(false);
  const actions = useRef<HTMLSpanElement>(null);
  const act =
    (
      action: 'stopResult' | 'resumeResult' | 'recallResult' | 'deleteResult',
      isFollowing?: boolean,
    ) =>
    () =>
      attempt('results', async () => {
        await settleSettings();
        await request(action, { id, isFollowing });
        if (action === 'recallResult')
          useLayout.setState({ step: result.isResponse ? 'response' : 'physics' });
      });
  function rename(text: string): void {
    setIsRenaming(false);
    if (text !== name) attempt('results', () => request('renameResult', { id, name: text }));
  }
  return (
    <li className="line">
      {isRenaming ? (
        <RenamingField
          name={name}
          onDone={rename}
          onLeave={() => actions.current?.querySelector('button')?.focus()}
        />
      ) : (
        <Tick id={id} name={name} {...look} />
      )}
      {!isComplete && (
        <span className="badge warning">
          {turn === 0 ? 'Running' : turn > 0 ? 'Waiting' : 'Unfinished'}
        </span>
      )}
      {following === 'live' && <span className="badge following">Live</span>}
      <span ref={actions} className="result-actions">
        {turn >= 0 && (
          <IconButton icon={CircleStop} label={`Stop ${name}`} onClick={act('stopResult')} />
        )}
        {turn < 0 && hasBody && !isComplete && (
          <IconButton icon={Play} label={`Resume ${name}`} onClick={act('resumeResult')} />
        )}
        {following && following !== 'live' && (
          <IconButton
            icon={SlidersHorizontal}
            label={`Tune the drivers of ${name}`}
            onClick={act('recallResult', true)}
          />
        )}
        <IconButton icon={Pencil} label={`Rename ${name}`} onClick={() => setIsRenaming(true)} />
        {hasBody && (
          <IconButton
            icon={Copy}
            label={`Duplicate the study of ${name}`}
            onClick={act('recallResult')}
          />
        )}
        <IconButton icon={Trash2} label={`Delete ${name}`} onClick={act('deleteResult')} />
      </span>
    </li>
  );
}

function kindOf({ isResponse, outputs }: ResultState): string {
  return [isResponse, outputs[0].title].join();
}

/** Its body, and what it differs in from the nearest earlier result of its kind. */
function detailOf(result: ResultState, at: number, results: ResultState[]): string {
  const { Body: body = 'measured', ...facts } = result.facts;
  const earlier = results
    .slice(0, at)
    .findLast((own) => own.hasStudy && kindOf(own) === kindOf(result));
  if (!earlier || !result.hasStudy) return body;
  const [difference] = tellingFacts([{ ...facts, Body: earlier.facts.Body }, earlier.facts]);
  return earlier.facts.Body === body && difference ? `${body} · ${difference}` : body;
}

export function ResultList(): ReactNode {
  const state = useAppState((whole) => whole);
  const { results, factorization } = state;
  useExcitation();
  const ids = shownIds(state, useShown());
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    list.current?.scrollTo({ top: list.current.scrollHeight });
  }, [results.length]);
  return (
    <ul ref={list} className="plain-list result-list" aria-label="Results">
      {factorization && hasLivePattern(state) && (
        <li className="line">
          <Tick
            id={LIVE}
            name={LIVE_NAME}
            detail={`${formatFrequency(factorization.settings.frequency)} · ${factorization.isOutOfDate ? 'out of date' : 'follows the source'}`}
            place={0}
            isShown={ids.includes(LIVE)}
          />
        </li>
      )}
      {results.map((result, at) => (
        <Row
          key={result.id}
          result={result}
          detail={detailOf(result, at, results)}
          place={at + 1}
          isShown={ids.includes(result.id)}
        />
      ))}
    </ul>
  );
}
