import { Move3d, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { BodyState } from '../../main/contract/state.js';
import { Regions } from '../body/regions.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { IconButton } from '../controls/icon-button.js';
import { InlineForm } from '../controls/inline-form.js';
import { InputRow } from '../controls/row.js';
import { addMesh } from '../files/project-files.js';
import { attempt } from '../store/failures.js';
import { addShape, removePart } from '../store/settings.js';
import { choosePart, useChosenPart } from './chosen-part.js';
import { HideButton } from './hiding.js';
import { PlacementFields } from './placement-fields.js';

function PartBranch({ body, part }: { body: BodyState; part: number }): ReactNode {
  const { name, source, regions } = body.parts[part];
  const isChosen = useChosenPart() === part;
  const isOneOfSeveral = body.parts.length > 1;
  return (
    <li className={isChosen ? 'stack card draft' : 'stack card'} aria-label={`Part ${name}`}>
      <div className="line">
        <strong className="clipped grow" title={`From ${source}`}>
          {name}
        </strong>
        <IconButton
          icon={Move3d}
          label={`Place ${name}`}
          isExpanded={isChosen}
          onClick={() => choosePart(isChosen ? undefined : name)}
        />
        {isOneOfSeveral && (
          <IconButton icon={X} label={`Remove part ${name}`} onClick={() => removePart(part)} />
        )}
        <HideButton noun={`part ${name}`} regions={regions} />
      </div>
      {isChosen && (
        <PlacementFields
          part={part}
          options={body.options?.placements?.at(part) ?? {}}
          hasUnit={isOneOfSeveral}
        />
      )}
      {body.report.regions.length > 1 && (
        <Regions regions={body.report.regions} label={`Regions of ${name}`} names={regions} />
      )}
    </li>
  );
}

function AddPart(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [text, setText] = useState('sphere,radius=0.1m');
  const add = (): boolean => {
    addShape(text);
    return true;
  };
  return (
    <>
      <button
        className="button"
        title="Such as the bladder of a fish"
        onClick={() => attempt('parts', addMesh)}
      >
        Add a file to the body…
      </button>
      <button className="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Add a shape…
      </button>
      {isOpen && (
        <InlineForm label="New shape" action="Add it" onSubmit={add} onClose={() => setOpen(false)}>
          {() => (
            <>
              <InputRow label="Shape" isWide text={text} error={undefined} onChange={setText} />
              <p className="hint">
                Such as box,x=20cm,y=10cm,z=10cm or cylinder,radius=25mm,length=1m.
              </p>
            </>
          )}
        </InlineForm>
      )}
    </>
  );
}

/** The files and shapes of the body, each with its regions. */
export function PartTree({ body }: { body: BodyState }): ReactNode {
  const { parts, report } = body;
  const owned = new Set(parts.flatMap(({ regions }) => regions));
  const loose = report.regions.map(({ name }) => name).filter((name) => !owned.has(name));
  return (
    <>
      {parts.length > 0 && (
        <>
          <h3 className="subheading">Parts</h3>
          <ul className="plain-list stack" aria-label="Parts">
            {parts.map(({ name }, part) => (
              <PartBranch key={name} body={body} part={part} />
            ))}
          </ul>
          <FailureNotice place="parts" />
          <AddPart />
        </>
      )}
      {loose.length > 0 && report.regions.length > 1 && (
        <>
          <h3 className="subheading">Regions</h3>
          <Regions regions={report.regions} label="Regions" names={loose} />
        </>
      )}
    </>
  );
}
