import { useState, type ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import { namedRegionText } from '../../main/contract/named-region-text.js';
import { namedRegionWords, type NamedRegion } from '../../main/contract/named-regions.js';
import type { BodyReport } from '../../main/contract/state.js';
import { InlineForm } from '../controls/inline-form.js';
import { RemovableList } from '../controls/removable.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { changeShape } from '../store/settings.js';

type Faces = NonNullable<BodyReport['faces']>;

function faceText({ number, area, centre }: Faces[number]): string {
  const place = centre.map((value) => formatNumber(value, 3)).join(', ');
  return `${number}: ${formatNumber(area, 3)} m² at (${place})`;
}

function NameForm({
  faces,
  onAdd,
  onClose,
}: {
  faces: Faces;
  onAdd: (region: NamedRegion) => void;
  onClose: () => void;
}): ReactNode {
  const [name, setName] = useState('');
  const [face, setFace] = useState(faces.at(0)?.number);
  const [point, setPoint] = useState('');
  const place = face === undefined ? `at:${point}` : `face:${face}`;
  const { data, error } = namedRegionText.safeParse(`${name}=${place}`);
  const isNamed = name.trim() !== '';
  const add = (): boolean => {
    if (data) onAdd(data);
    return !!data;
  };
  return (
    <InlineForm label="Named face" action="Name it" onSubmit={add} onClose={onClose}>
      {(isTried) => (
        <>
          <InputRow
            label="Region"
            text={name}
            error={isTried && !isNamed ? 'A region needs a name.' : undefined}
            onChange={setName}
          />
          {faces.length > 0 && (
            <SelectRow
              label="Face"
              value={face}
              options={[
                ...faces.map((each) => ({ value: each.number, label: faceText(each) })),
                { value: undefined, label: 'Nearest a point' },
              ]}
              onChange={setFace}
            />
          )}
          {face === undefined && (
            <InputRow
              label="Near the point"
              unit="m"
              placeholder="x, y, z"
              text={point}
              error={isTried && isNamed ? error?.issues[0].message : undefined}
              onChange={setPoint}
            />
          )}
        </>
      )}
    </InlineForm>
  );
}

/** Unlike paint, these regions are options of the body, so a study or a command repeats them. */
export function NamedFaces({
  regions = [],
  faces = [],
}: {
  regions?: NamedRegion[];
  faces?: Faces;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const change = (left: NamedRegion[]): void =>
    changeShape({ regions: left.length > 0 ? left : undefined });
  return (
    <>
      <RemovableList
        label="Named faces"
        texts={regions.map(namedRegionWords)}
        onRemove={(at) => change(regions.toSpliced(at, 1))}
      />
      <button className="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Name a face…
      </button>
      {isOpen && (
        <NameForm
          faces={faces}
          onAdd={(region) => change([...regions, region])}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  );
}
