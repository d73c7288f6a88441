import './start.css';
import {
  AudioWaveform,
  Ear,
  Radar,
  Box,
  CircleDot,
  Cylinder,
  FileClock,
  Fish,
  Globe,
  Plane,
  Ship,
  Speaker,
  Upload,
  VolumeOff,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { openExample, openFile } from '../files/project-files.js';
import { commands } from '../shell/commands.js';
import { useAppState } from '../store/app-state.js';
import { attempt } from '../store/failures.js';

const exampleIcons: Record<string, LucideIcon> = {
  'loudspeaker-job': Speaker,
  'sonar-job': Radar,
  'fish-job': Fish,
  'calibration-job': CircleDot,
  'head-job': Ear,
  'muffler-job': AudioWaveform,
  'silencer-job': VolumeOff,
  submarine: Ship,
  aircraft: Plane,
  loudspeaker: Speaker,
  swimbladder: Fish,
  sphere: Globe,
  cylinder: Cylinder,
};

function Examples({ isJob }: { isJob: boolean }): ReactNode {
  const examples = useAppState((state) => state.examples);
  return (
    <ul className={`plain-list examples ${isJob ? '' : 'small'}`}>
      {examples
        .filter((example) => example.isJob === isJob)
        .map(({ id, name, description }) => {
          const Icon = exampleIcons[id] ?? Box;
          return (
            <li key={id}>
              <button title={description} onClick={() => attempt('file', () => openExample(id))}>
                <Icon />
                <strong>{name}</strong>
                {isJob && <span className="muted">{description}</span>}
              </button>
            </li>
          );
        })}
    </ul>
  );
}

function RecentProjects(): ReactNode {
  const recent = useAppState((state) => state.recent);
  if (recent.length === 0)
    return <p className="muted">Projects that you save or open appear here.</p>;
  return (
    <ul className="plain-list recent">
      {recent.map(({ token, name, folder }) => (
        <li key={token}>
          <button className="button quiet" onClick={() => attempt('file', () => openFile(token))}>
            <FileClock />
            <span className="clipped">{name}</span>
            <span className="clipped hint">{folder}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function StartScreen(): ReactNode {
  return (
    <div className="start">
      <div>
        <h2>How a body scatters and radiates sound</h2>
        <p className="muted">From a mesh to checked responses, patterns and fields.</p>
      </div>
      <section className="stack">
        <h3 className="subheading">Start from a job</h3>
        <Examples isJob />
        <h3 className="subheading">Or from a body at one frequency</h3>
        <Examples isJob={false} />
      </section>
      <div className="start-columns">
        <section className="stack">
          <h3 className="subheading">Use your own</h3>
          <div className="drop-zone">
            <Upload />
            <p>Drop a mesh or an .echolu project here</p>
            <div className="line">
              <button className="button primary" onClick={commands.import.run}>
                {commands.import.label}
              </button>
              <button className="button" onClick={commands.open.run}>
                {commands.open.label}
              </button>
            </div>
          </div>
        </section>
        <section className="stack">
          <h3 className="subheading">Recent projects</h3>
          <RecentProjects />
        </section>
      </div>
    </div>
  );
}
