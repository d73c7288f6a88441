import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../main/contract/format.js';
import type { Bounds } from '../../main/contract/state.js';
import { counted } from '../controls/counted.js';
import { Facts } from '../controls/facts.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { SelectRow } from '../controls/row.js';
import { importMesh } from '../files/project-files.js';
import { NamedFaces } from '../materials/named-faces.js';
import { PartTree } from '../parts/part-tree.js';
import { wavelengthOf } from '../../main/contract/wavelength.js';
import { isSolvable, useAppState } from '../store/app-state.js';
import { attempt } from '../store/failures.js';
import { changeUnit } from '../store/settings.js';
import { Step } from '../workflow/step.js';
import { Findings } from './findings.js';
import { ForecastNotes } from './forecast-notes.js';
import { OmittedRegions } from './omitted-regions.js';
import { Refinement } from './refinement.js';
import { ShapeFields } from './shape-fields.js';
import { SurfaceExport } from './surface-export.js';
import { unitChoices, unitNames } from './unit-names.js';

function sizeIn(length: number, { min, max }: Bounds): string {
  return max.map((high, axis) => formatNumber((high - min[axis]) / length, 3)).join(' × ');
}

export function BodyStep(): ReactNode {
  const body = useAppState((state) => state.body);
  const wavelength = useAppState((state) => wavelengthOf(state.settings));
  const isSound = useAppState(isSolvable);
  if (!body) return null;
  const { bounds, triangles, bodies, area, volume, problems, repairs, fileUnit } = body.report;
  return (
    <Step
      name="body"
      title="Body"
      summary={counted(triangles, 'triangle')}
      isDone={isSound}
      flag={
        isSound || problems.length === 0
          ? undefined
          : { tone: 'danger', text: counted(problems.length, 'problem') }
      }
    >
      <div className="line">
        <span className="clipped grow" title={body.name}>
          {body.name}
        </span>
        <button className="button" onClick={() => attempt('body', importMesh)}>
          Import mesh…
        </button>
      </div>
      {body.unit && (
        <SelectRow
          label="Unit of the file"
          value={body.unit}
          options={unitChoices}
          onChange={changeUnit}
        />
      )}
      <FailureNotice place="body" />
      <Facts
        facts={{
          'Unit stated in the file': fileUnit && unitNames[fileUnit],
          'Mirrored in': body.options?.mirror
            ? undefined
            : body.report.mirrors?.map((axis) => `${axis} = 0`).join(', '),
          Size: `${sizeIn(1, bounds)} m`,
          'In wavelengths': `${sizeIn(wavelength, bounds)} λ`,
          Area: `${formatNumber(area)} m²`,
          Volume: volume === null ? 'Open surface' : `${formatNumber(volume)} m³`,
          'Separate bodies': bodies > 1 ? formatCount(bodies) : undefined,
        }}
      />
      <Findings title="Problems" findings={isSound ? [] : problems} />
      <Findings title="Repairs" findings={repairs} />
      <PartTree body={body} />
      {body.options && <OmittedRegions omit={body.options.omit} report={body.report} />}
      {body.options && <NamedFaces regions={body.options.regions} faces={body.report.faces} />}
      {body.options && body.unit && <ShapeFields options={body.options} unit={body.unit} />}
      {!body.unit && (
        <p className="hint">
          This project does not hold its mesh file. Import that again to change its unit or shape.
        </p>
      )}
      <Refinement />
      <ForecastNotes />
      <SurfaceExport />
    </Step>
  );
}
