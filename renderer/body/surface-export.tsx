import { Download } from 'lucide-react';
import { type ReactNode } from 'react';
import { SURFACE_FORMATS } from '../../main/contract/body.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { SelectRow } from '../controls/row.js';
import { exportSurface } from '../files/exports.js';
import { attempt } from '../store/failures.js';
import { pageStore } from '../store/page.js';

const useChoice = pageStore('surfaceExport', { isRefined: false });

const surfaces = [
  { value: false, label: 'Repaired' },
  { value: true, label: 'Refined' },
];

export function SurfaceExport(): ReactNode {
  const { isRefined } = useChoice();
  return (
    <>
      <h3 className="subheading">Export</h3>
      <SelectRow
        label="Surface, in metres"
        value={isRefined}
        options={surfaces}
        onChange={(chosen) => useChoice.setState({ isRefined: chosen })}
      />
      <div className="line">
        {SURFACE_FORMATS.map((format) => (
          <button
            key={format}
            className="button grow"
            aria-label={`Export ${format.toUpperCase()}`}
            onClick={() => attempt('export', () => exportSurface(format, isRefined))}
          >
            <Download />
            {format.toUpperCase()}
          </button>
        ))}
      </div>
      <FailureNotice place="export" />
    </>
  );
}
