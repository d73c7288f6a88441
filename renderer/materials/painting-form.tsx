import type { ReactNode } from 'react';
import { creaseText } from '../../main/contract/values.js';
import { counted } from '../controls/counted.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { NumberRow } from '../controls/number-row.js';
import { CheckRow, InputRow } from '../controls/row.js';
import {
  editPainting,
  finishPainting,
  setCrease,
  startPainting,
  stopPainting,
  undoClick,
  usePainting,
} from './painting.js';

function bringIntoSight(form: HTMLElement | null): void {
  form?.scrollIntoView({ block: 'nearest' });
}

export function PaintingForm(): ReactNode {
  const painting = usePainting();
  if (!painting) {
    return (
      <button className="button" onClick={startPainting}>
        Paint a region…
      </button>
    );
  }
  const { name, isFilling, crease, clicks, chosen } = painting;
  const count = chosen?.reduce((sum, mark) => sum + mark, 0) ?? 0;
  return (
    <div ref={bringIntoSight} className="stack card draft" role="group" aria-label="Paint a region">
      <p className="hint" role="status">
        Click faces in the Geometry view to add or remove them, or press Enter there.{' '}
        {counted(count, 'triangle')} chosen.
      </p>
      <InputRow
        label="Region name"
        text={name}
        error={undefined}
        onChange={(text) => editPainting({ name: text })}
      />
      <CheckRow
        label="Fill from the click"
        isChecked={isFilling}
        onChange={(isChecked) => editPainting({ isFilling: isChecked })}
      />
      {isFilling && (
        <NumberRow
          label="Stop at creases over"
          unit="°"
          value={crease}
          schema={creaseText}
          onChange={setCrease}
        />
      )}
      <FailureNotice place="painting" />
      <div className="line">
        <button
          className="button primary"
          disabled={count === 0}
          onClick={() => finishPainting(painting)}
        >
          Make region
        </button>
        <button className="button" disabled={clicks.length === 0} onClick={undoClick}>
          Undo click
        </button>
        <button className="button" onClick={stopPainting}>
          Cancel
        </button>
      </div>
    </div>
  );
}
