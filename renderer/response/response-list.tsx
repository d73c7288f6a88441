import { CircleStop, Copy, Pencil, Play, Trash2 } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ResponseState } from '../../main/contract/state.js';
import { tellingFacts } from '../../main/contract/study-facts.js';
import { IconButton } from '../controls/icon-button.js';
import { RenamingField } from '../controls/renaming-field.js';
import { seriesColour } from '../plots/series-colours.js';
import { SeriesToggle } from '../results/series-toggle.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { settleSettings } from '../store/settings.js';
import { useTheme } from '../theme/theme.js';
import { shownFor, tick, useShownResponses } from './shown-responses.js';

async function duplicate(key: string): Promise<void> {
  await settleSettings();
  await request('recallResponse', { key });
  useLayout.setState({ step: 'response' });
}

interface RowProps {
  own: { key: string; name: string };
  /** Absent for a measured curve. */
  response?: ResponseState;
  detail: string;
  place: number;
  isShown: boolean;
}

function Row({ own: { key, name }, response, detail, place, isShown }: RowProps): ReactNode {
  const turn = useAppState(({ queue }) => queue.findIndex((entry) => entry.key === key));
  const [isRenaming, setIsRenaming] = useState(false);
  const actions = useRef<HTMLSpanElement>(null);
  const theme = useTheme();
  const act = (action: () => Promise<unknown>) => (): void => attempt('responses', action);
  function rename(text: string): void {
    setIsRenaming(false);
    if (text !== name) attempt('responses', () => request('renameResponse', { key, name: text }));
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
        <SeriesToggle
          name={name}
          detail={detail}
          colour={seriesColour(place, theme)}
          isShown={isShown}
          onChange={(show) => tick(key, show)}
        />
      )}
      {response && !response.isComplete && (
        <span className="badge warning">
          {turn === 0 ? 'Running' : turn > 0 ? 'Waiting' : 'Unfinished'}
        </span>
      )}
      <span ref={actions} className="result-actions">
        {turn >= 0 && (
          <IconButton
            icon={CircleStop}
            label={`Stop ${name}`}
            onClick={act(() => request('stopResponse', { key }))}
          />
        )}
        {turn < 0 && response?.isOfBody && !response.isComplete && (
          <IconButton
            icon={Play}
            label={`Resume ${name}`}
            onClick={act(() => request('resumeResponse', { key }))}
          />
        )}
        <IconButton icon={Pencil} label={`Rename ${name}`} onClick={() => setIsRenaming(true)} />
        {response && (
          <IconButton
            icon={Copy}
            label={`Duplicate the study of ${name}`}
            onClick={act(() => duplicate(key))}
          />
        )}
        <IconButton
          icon={Trash2}
          label={`Delete ${name}`}
          onClick={act(() => request('deleteResponse', { key }))}
        />
      </span>
    </li>
  );
}

export function ResponseList(): ReactNode {
  const state = useAppState((whole) => whole);
  const { responses, measured } = state;
  const keys = shownFor(state, useShownResponses()).map(({ key }) => key);
  const differences = tellingFacts(responses.map(({ facts }) => facts));
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    list.current?.scrollTo({ top: list.current.scrollHeight });
  }, [responses.length, measured.length]);
  return (
    <ul ref={list} className="plain-list result-list" aria-label="Responses">
      {responses.map((own, at) => (
        <Row
          key={own.key}
          own={own}
          response={own}
          detail={differences[at] || own.facts.Body}
          place={at}
          isShown={keys.includes(own.key)}
        />
      ))}
      {measured.map((own, at) => (
        <Row
          key={own.key}
          own={own}
          detail="measured"
          place={responses.length + at}
          isShown={keys.includes(own.key)}
        />
      ))}
    </ul>
  );
}
