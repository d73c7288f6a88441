import { useState, type ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import type { Question } from '../../main/contract/question.js';
import type { Replies } from '../../main/contract/requests.js';
import { CheckLine } from '../controls/check-line.js';
import { Facts } from '../controls/facts.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { useConvention } from '../store/convention.js';
import { attempt } from '../store/failures.js';
import { AnswerExport, useIsBusy } from './answer-export.js';
import { AnswerWarnings } from './answer-warnings.js';
import { describeDirection } from './direction-text.js';
import { questionFor, useExcitation } from './excitation.js';

const question = (): Question => questionFor({ kind: 'totals' });

function factsOf(totals: Replies['getTotals']): Record<string, string> {
  if (totals.kind === 'crossSections') {
    const [{ scattering, absorption, extinction }] = totals.crossSections;
    return {
      'Scattering cross section': `${formatNumber(scattering)} m²`,
      'Absorption cross section': `${formatNumber(absorption)} m²`,
      'Extinction cross section': `${formatNumber(extinction)} m²`,
    };
  }
  const {
    radiatedPower,
    absorbedPower,
    directivityIndex,
    axis,
    radiationEfficiency,
    radiationImpedance = [],
  } = totals;
  return {
    'Radiated power': `${formatNumber(radiatedPower)} W`,
    'Absorbed power': `${formatNumber(absorbedPower)} W`,
    'Directivity index': `${directivityIndex.toFixed(2)} dB`,
    'Loudest toward': describeDirection({
      azimuth: Math.round(axis.azimuth),
      elevation: Math.round(axis.elevation),
    }),
    ...(radiationEfficiency !== undefined && {
      'Radiation efficiency': formatNumber(radiationEfficiency),
    }),
    ...Object.fromEntries(
      radiationImpedance.map(({ region, re, im }) => [
        `Impedance of ${region}`,
        `(${formatNumber(re)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im))}i) ρcS`,
      ]),
    ),
  };
}

export function Totals(): ReactNode {
  const isBusy = useIsBusy();
  const inputs = [
    useExcitation(),
    useConvention(),
    useAppState(({ factorization }) => factorization?.id),
  ];
  const [last, setLast] = useState<{ inputs: unknown[]; totals: Replies['getTotals'] }>();
  const totals = last?.inputs.every((input, at) => input === inputs[at]) ? last.totals : undefined;

  async function compute(): Promise<void> {
    requireAcceptedFields();
    setLast({ inputs, totals: await request('getTotals', question()) });
  }

  return (
    <>
      <h3 className="subheading">Totals</h3>
      <AnswerExport subject="totals" question={question}>
        <button className="button" disabled={isBusy} onClick={() => attempt('totals', compute)}>
          Compute totals
        </button>
      </AnswerExport>
      <FailureNotice place="totals" />
      {totals && <Facts facts={factsOf(totals)} />}
      {totals && <CheckLine check={totals.check} />}
      <AnswerWarnings warnings={totals?.warnings} />
    </>
  );
}
