import type { ReactNode } from 'react';
import {
  isFillAt,
  jobObstacle,
  templates,
  type JobQuestion,
} from '../../main/contract/job-questions.js';
import { volumeText } from '../../main/contract/space-text.js';
import { pointRead } from '../controls/readings.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { fillsOf, useSpaceList } from '../spaces/space-list.js';
import { attempt } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { answer, middleOfRegion, useJob, useRegionNames } from './job.js';

/** Each space is offered by a point in it: that of its fill, where it has one. */
function useSpaceChoices(text: string | undefined): { value: string; label: string }[] {
  const list = useSpaceList();
  return list.spaces.flatMap((space, number) => {
    const fills = fillsOf(space, list);
    const point = (fills.at(0)?.at ?? space.point)?.join(', ');
    const value = fills.some((fill) => isFillAt(fill, text)) ? text : point;
    return value ? { value, label: `Space ${number}, ${volumeText(space)}` } : [];
  });
}

function QuestionRow({ name, label, asks, none }: JobQuestion): ReactNode {
  const text = useJob(({ answers }) => answers?.[name]);
  const regions = useRegionNames();
  const spaces = useSpaceChoices(text);
  const onChange = (value = ''): void => answer({ [name]: value });
  if (asks === 'point')
    return (
      <>
        <InputRow
          label={label}
          unit="m"
          placeholder={none ?? 'x, y, z'}
          text={text ?? ''}
          error={text ? pointRead(text, 'm').error : undefined}
          onChange={onChange}
        />
        {regions.length > 1 && (
          <SelectRow
            label={`${label} at a region`}
            value={-1}
            options={['Choose…', ...regions].map((text, at) => ({ value: at - 1, label: text }))}
            onChange={(at) => attempt('settings', async () => onChange(await middleOfRegion(at)))}
          />
        )}
      </>
    );
  const options = [
    ...(asks === 'space'
      ? spaces
      : (asks === 'region' ? regions : asks).map((value) => ({ value, label: value }))),
    ...(none ? [{ value: '', label: none }] : []),
  ];
  const value = options.find((option) => option.value === text)?.value;
  return (
    <SelectRow
      label={label}
      value={value}
      options={
        value === undefined ? [{ value, label: 'Choose…', isDisabled: true }, ...options] : options
      }
      onChange={onChange}
    />
  );
}

/** What a template must know about the body that the user imported. */
export function JobCard(): ReactNode {
  const job = useJob();
  const regions = useRegionNames();
  if (!job.id || !job.answers || job.isFolded) return null;
  const { name, questions, hint } = templates[job.id];
  return (
    <section className="stack job-card" aria-label="Job">
      <h2 className="subheading">{name} job, on your body</h2>
      {questions.map((question) => (
        <QuestionRow key={question.name} {...question} />
      ))}
      <p className="hint">{hint}</p>
      <div className="line">
        <button
          className="button grow"
          disabled={!!jobObstacle(job, regions)}
          onClick={() => {
            useJob.setState({ isFolded: true });
            useLayout.setState({ step: 'response' });
          }}
        >
          Done
        </button>
        <button className="button grow" onClick={() => useJob.setState({}, true)}>
          Leave the job
        </button>
      </div>
    </section>
  );
}
