import './findings.css';
import { CircleAlert, Crosshair, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../main/contract/state.js';
import { viewport } from '../stage/viewport-handle.js';
import { useLayout } from '../store/layout.js';
import { Remedies } from './remedies.js';

function FindingItem({ finding, icon }: { finding: Finding; icon: ReactNode }): ReactNode {
  const { message, location } = finding;
  if (!location)
    return (
      <p className="finding">
        {icon}
        <span>{message}</span>
      </p>
    );
  return (
    <button
      className="finding"
      title="Show in the view"
      onClick={() => {
        useLayout.setState({ view: 'body', marker: location });
        viewport.current?.flyTo(location);
      }}
    >
      {icon}
      <span>{message}</span>
      <Crosshair />
    </button>
  );
}

export function Findings({
  title,
  findings,
}: {
  title: 'Problems' | 'Repairs';
  findings: Finding[];
}): ReactNode {
  if (findings.length === 0) return null;
  const isProblem = title === 'Problems';
  return (
    <>
      <h3 className="subheading">{title}</h3>
      <ul
        className={`plain-list stack findings ${isProblem ? 'danger' : ''}`}
        tabIndex={0}
        aria-label={title}
      >
        {findings.map((finding, index) => (
          <li key={index}>
            <FindingItem finding={finding} icon={isProblem ? <CircleAlert /> : <Wrench />} />
          </li>
        ))}
      </ul>
      {isProblem && <Remedies />}
    </>
  );
}
