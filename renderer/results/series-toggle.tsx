import type { ReactNode } from 'react';

interface SeriesToggleProps {
  name: string;
  detail: string;
  colour: string;
  isShown: boolean;
  onChange: (isShown: boolean) => void;
}

export function SeriesToggle({
  name,
  detail,
  colour,
  isShown,
  onChange,
}: SeriesToggleProps): ReactNode {
  return (
    <label className="series-toggle grow" title={`${name}\n${detail}`}>
      <input
        type="checkbox"
        style={{ accentColor: colour }}
        checked={isShown}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span className="clipped">{name}</span>
      <span className="clipped hint">{detail}</span>
    </label>
  );
}
