import './drivers.css';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { withoutDriver } from '../../main/contract/driver-form.js';
import { MOST_DRIVERS } from '../../main/contract/drivers.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notes } from '../controls/notes.js';
import { Notice } from '../controls/notice.js';
import { AnswerWarnings } from '../solve/answer-warnings.js';
import { useAppState } from '../store/app-state.js';
import { Crossover } from './crossover.js';
import { DriverCard } from './driver-card.js';
import { changeDrivers, nextDriver, useDriverRemarks, useDrivers } from './driver-store.js';

const STANDINGS = {
  live: 'The response marked Live follows each change, with no new solve.',
  behind:
    'The response keeps its earlier drivers. Other regions, axes, kinds or settings need a new one.',
};

/** `warnings` are those of the live view. */
export function DriverList({ warnings: live = [] }: { warnings: string[] | undefined }): ReactNode {
  const drivers = useDrivers();
  const { fault, notes = [], warnings = [] } = useDriverRemarks();
  const following = useAppState(
    ({ results }) => results.find((own) => own.following && own.following !== 'able')?.following,
  );
  // One card is open at a time, and a lone driver's from the start.
  const [open, setOpen] = useState(drivers.length === 1 ? 0 : undefined);
  return (
    <>
      <Crossover drivers={drivers} />
      {drivers.map((_, at) => (
        <DriverCard
          key={at}
          drivers={drivers}
          at={at}
          isOpen={open === at}
          onToggle={() => setOpen(open === at ? undefined : at)}
          onRemove={() => {
            setOpen(undefined);
            changeDrivers((all) => withoutDriver(all, at));
          }}
        />
      ))}
      {fault ? (
        <div className="driver-fault">
          <Notice tone="danger">{fault}</Notice>
        </div>
      ) : (
        <FailureNotice place="excitation" />
      )}
      <AnswerWarnings warnings={[...warnings, ...live]} />
      {/* Under the cards, since it changes while a figure is typed. */}
      {following && following !== 'able' && !fault && (
        <p className="hint">{STANDINGS[following]}</p>
      )}
      <Notes notes={notes} />
      <button
        className="button"
        disabled={drivers.length >= MOST_DRIVERS}
        onClick={() => {
          setOpen(drivers.length);
          changeDrivers((all) => [...all, nextDriver(all)]);
        }}
      >
        <Plus />
        Add a driver or a port
      </button>
    </>
  );
}
