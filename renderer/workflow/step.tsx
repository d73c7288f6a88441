import { Check, ChevronDown } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { useLayout, type StepName } from '../store/layout.js';

interface StepProps {
  name: StepName;
  title: string;
  /** One line that stands for the step while it is closed. */
  summary: string;
  isDone: boolean;
  flag?: { tone: 'danger' | 'warning'; text: string } | undefined;
  children: ReactNode;
}

export function Step({ name, title, summary, isDone, flag, children }: StepProps): ReactNode {
  const isOpen = useLayout(({ step }) => step === name);
  const id = useId();
  return (
    <section className="step">
      <h2>
        <button
          aria-label={`${title} step`}
          aria-describedby={`${id}-flag ${id}-summary`}
          aria-expanded={isOpen}
          aria-controls={id}
          onClick={() => useLayout.setState({ step: isOpen ? undefined : name })}
        >
          <span className="step-mark">{isDone && !isOpen && <Check />}</span>
          <strong>{title}</strong>
          <span id={`${id}-summary`} className="clipped hint">
            {!flag && summary}
          </span>
          {flag && (
            <span id={`${id}-flag`} className={`badge ${flag.tone}`}>
              {flag.text}
            </span>
          )}
          <ChevronDown />
        </button>
      </h2>
      <div id={id} hidden={!isOpen}>
        <div className="stack step-content">{children}</div>
      </div>
    </section>
  );
}
