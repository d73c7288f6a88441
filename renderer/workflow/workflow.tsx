import './workflow.css';
import type { ReactNode } from 'react';
import { BodyStep } from '../body/body-step.js';
import { FactorBar } from '../factor/factor-bar.js';
import { FactorStep } from '../factor/factor-step.js';
import { PhysicsStep } from '../physics/physics-step.js';
import { SolveStep } from '../solve/solve-step.js';
import { JobCard } from './job-card.js';
import { ResponseStep } from '../response/response-step.js';

export function Workflow(): ReactNode {
  return (
    <section className="column workflow" aria-label="Workflow">
      <JobCard />
      <div className="steps">
        <BodyStep />
        <PhysicsStep />
        <FactorStep />
        <SolveStep />
        <ResponseStep />
      </div>
      <FactorBar />
    </section>
  );
}
