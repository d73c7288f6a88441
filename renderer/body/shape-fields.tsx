import type { ReactNode } from 'react';
import type { ShapeOptions } from '../../main/contract/body.js';
import { formatNumber } from '../../main/contract/format.js';
import type { Unit } from '../../main/contract/state.js';
import { METRES_PER_UNIT } from '../../main/contract/units.js';
import { creaseText, inMetres, lengthText } from '../../main/contract/values.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { NumberRow } from '../controls/number-row.js';
import { CheckRow } from '../controls/row.js';
import { changeShape } from '../store/settings.js';

export function ShapeFields({ options, unit }: { options: ShapeOptions; unit: Unit }): ReactNode {
  return (
    <>
      <h3 className="subheading">Shape</h3>
      <FailureNotice place="shape" />
      <CheckRow
        label="Fill holes"
        isChecked={!!options.fillHoles}
        onChange={(fillHoles) => changeShape({ fillHoles })}
      />
      <CheckRow
        label="Unite overlapping bodies"
        isChecked={!!options.unite}
        onChange={(unite) => changeShape({ unite })}
      />
      <NumberRow
        label="Smooth up to"
        unit="° crease"
        placeholder="Off"
        value={options.smooth}
        schema={creaseText}
        onChange={(smooth) => changeShape({ smooth })}
        onClear={() => changeShape({ smooth: undefined })}
      />
      <NumberRow
        label="Simplify within"
        unit={unit === 'um' ? 'µm' : unit}
        placeholder="Off"
        value={options.simplify}
        format={(metres) => formatNumber(metres / METRES_PER_UNIT[unit], 7)}
        schema={lengthText.transform((length) => inMetres(length, unit))}
        onChange={(simplify) => changeShape({ simplify })}
        onClear={() => changeShape({ simplify: undefined })}
      />
    </>
  );
}
