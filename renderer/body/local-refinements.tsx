import { Plus } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import type { LocalRefinement } from '../../main/contract/state.js';
import { lengthText, pointText } from '../../main/contract/values.js';
import { InlineForm } from '../controls/inline-form.js';
import { RemovableList } from '../controls/removable.js';
import { InputRow, SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';
import { QUARTERINGS, refine } from './refine.js';
import {
  closeDraft,
  editDraft,
  openDraft,
  refinementOf,
  useDraft,
  type Draft,
} from './refinement-draft.js';

function describe(refinement: LocalRefinement): string {
  const patches = `${4 ** refinement.times} × patches`;
  if ('region' in refinement) return `${patches} in ${refinement.region}`;
  const centre = refinement.centre.map((value) => formatNumber(value, 6)).join(', ');
  return `${patches} within ${formatNumber(refinement.radius)} m of (${centre})`;
}

function remove(text: string): void {
  refine(({ localRefinements = [] }) => {
    const index = localRefinements.findIndex((each) => describe(each) === text);
    const left = localRefinements.filter((_, other) => other !== index);
    return { localRefinements: left.length > 0 ? left : undefined };
  });
}

function DraftForm({ draft, onClose }: { draft: Draft; onClose: () => void }): ReactNode {
  const regions = useAppState(({ body }) => body?.report.regions) ?? [];
  const places: { value: string | undefined; label: string }[] = [
    { value: undefined, label: 'Around a point' },
    ...regions.map(({ name }) => ({ value: name, label: `Region ${name}` })),
  ];
  const add = (): boolean => {
    const added = refinementOf(draft);
    if (added)
      refine(({ localRefinements = [] }) => ({ localRefinements: [...localRefinements, added] }));
    return !!added;
  };
  return (
    <InlineForm label="Local refinement" action="Refine" onSubmit={add} onClose={onClose}>
      {(isTried) => (
        <>
          {regions.length > 1 && (
            <SelectRow
              label="Where"
              value={draft.region}
              options={places}
              onChange={(region) => editDraft({ region })}
            />
          )}
          {draft.region === undefined && (
            <>
              <p className="hint">Click the body in the view, or type the centre.</p>
              <InputRow
                label="Centre"
                unit="m"
                placeholder="x, y, z"
                text={draft.centre}
                error={
                  isTried ? pointText.safeParse(draft.centre).error?.issues[0].message : undefined
                }
                onChange={(centre) => editDraft({ centre })}
              />
              <InputRow
                label="Radius"
                unit="m"
                text={draft.radius}
                error={
                  isTried ? lengthText.safeParse(draft.radius).error?.issues[0].message : undefined
                }
                onChange={(radius) => editDraft({ radius })}
              />
            </>
          )}
          <SelectRow
            label="Cut into"
            value={draft.times}
            options={QUARTERINGS}
            onChange={(times) => editDraft({ times })}
          />
        </>
      )}
    </InlineForm>
  );
}

export function LocalRefinements(): ReactNode {
  const texts = useAppState(({ settings }) => settings.localRefinements)?.map(describe) ?? [];
  const draft = useDraft();
  const opener = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    closeDraft();
    opener.current?.focus();
  };
  return (
    <>
      <RemovableList label="Local refinements" texts={texts} onRemove={(at) => remove(texts[at])} />
      <button
        ref={opener}
        className="button"
        aria-expanded={!!draft}
        onClick={draft ? close : openDraft}
      >
        <Plus />
        Refine locally…
      </button>
      {draft && <DraftForm draft={draft} onClose={close} />}
    </>
  );
}
