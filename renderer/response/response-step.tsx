import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatFrequency } from '../../main/contract/format.js';
import { frequencyRangeText } from '../../main/contract/frequency-range.js';
import { vectorReading } from '../../main/contract/study-facts.js';
import { counted } from '../controls/counted.js';
import { Removable } from '../controls/removable.js';
import { rangeWords, readingOf } from '../controls/readings.js';
import { CheckRow, InputRow, Select, SelectRow } from '../controls/row.js';
import { ExcitationFields } from '../solve/excitation-fields.js';
import { useExcitation } from '../solve/excitation.js';
import { useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';
import { Step } from '../workflow/step.js';
import {
  fields,
  fitted,
  fittingKinds,
  microphonesText,
  outputKinds,
  useResponseForm,
  usualFrequencies,
  type Output,
} from './response-form.js';

const bandOptions = [
  { value: undefined, label: 'None' },
  ...[1, 3, 6, 12, 24].map((value) => ({ value, label: `1/${value} octave` })),
];
const set = useResponseForm.setState;

function OutputFields({
  outputs,
  at,
  kinds,
}: {
  outputs: Output[];
  at: number;
  kinds: Output['kind'][];
}): ReactNode {
  const { kind, texts } = outputs[at];
  const change = (output: Output): void => set({ outputs: outputs.with(at, output) });
  return (
    <div className="stack card" role="group" aria-label={`Output ${at + 1}`}>
      <Removable
        noun={`output ${at + 1}`}
        onRemove={outputs.length > 1 ? () => set({ outputs: outputs.toSpliced(at, 1) }) : undefined}
      >
        <Select
          label="Result"
          value={kind}
          options={kinds.map((value) => ({ value, label: outputKinds()[value].label }))}
          onChange={(chosen) => change({ kind: chosen, texts })}
        />
      </Removable>
      {outputKinds()[kind].fields.map((name) => {
        const { label, unit, usual, placeholder, choices, read } = fields[name];
        const onChange = (text: string): void =>
          change({ kind, texts: { ...texts, [name]: text } });
        return choices ? (
          <SelectRow
            key={name}
            label={label}
            value={texts[name] ?? usual}
            options={['', ...choices].map((value) => ({
              value,
              label: value || (placeholder ?? ''),
            }))}
            onChange={onChange}
          />
        ) : (
          <InputRow
            key={name}
            label={label}
            unit={unit}
            placeholder={placeholder}
            text={texts[name] ?? usual}
            {...read(texts[name] ?? usual)}
            onChange={onChange}
          />
        );
      })}
    </div>
  );
}

function Form({ frequencies }: { frequencies: string }): ReactNode {
  const { bands, everyFrequency, microphones, outputs: typed } = useResponseForm();
  const kinds = fittingKinds(
    useExcitation(({ kind }) => kind),
    useAppState(({ settings }) => !!settings.interior),
  );
  const outputs = typed.map((output) => fitted(output, kinds));
  return (
    <>
      <InputRow
        label="Frequencies"
        unit="Hz"
        isWide
        placeholder="20:20kHz:1/12oct, 20:20kHz:200log or 38kHz,120kHz"
        text={frequencies}
        {...readingOf(frequencyRangeText, frequencies, (values) =>
          rangeWords(values, formatFrequency),
        )}
        onChange={(text) => set({ frequencies: text })}
      />
      <h3 className="subheading">Source</h3>
      <ExcitationFields />
      <h3 className="subheading">Outputs</h3>
      {outputs.map((_, at) => (
        <OutputFields key={at} outputs={outputs} at={at} kinds={kinds} />
      ))}
      {outputs.some(({ kind }) => outputKinds()[kind].hasMicrophones) && (
        <InputRow
          label="Microphones"
          unit="m"
          isWide
          text={microphones}
          {...readingOf(microphonesText, microphones, (points) =>
            points.map(vectorReading).join(' and '),
          )}
          onChange={(text) => set({ microphones: text })}
        />
      )}
      <button
        className="button"
        disabled={outputs.length >= 20}
        onClick={() => set({ outputs: [...outputs, { kind: kinds[0], texts: {} }] })}
      >
        <Plus />
        Add an output
      </button>
      <SelectRow
        label="Band means"
        value={bands}
        options={bandOptions}
        onChange={(chosen) => set({ bands: chosen })}
      />
      <CheckRow
        label="Factor at every frequency"
        isChecked={everyFrequency}
        onChange={(isChecked) => set({ everyFrequency: isChecked })}
      />
    </>
  );
}

export function ResponseStep(): ReactNode {
  const usual = useAppState(({ settings }) => usualFrequencies(settings.frequency));
  const count = useAppState(
    ({ results }) => results.filter((own) => own.isResponse && own.hasStudy).length,
  );
  const frequencies = useResponseForm((form) => form.frequencies) ?? usual;
  const isOpen = useLayout(({ step }) => step === 'response');
  return (
    <Step
      name="response"
      title="Response"
      summary={count > 0 ? counted(count, 'response') : 'Over many frequencies'}
      isDone={count > 0}
    >
      {isOpen && <Form frequencies={frequencies} />}
    </Step>
  );
}
