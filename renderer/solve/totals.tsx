import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import type { Question } from '../../main/contract/question.js';
import type { Replies } from '../../main/contract/requests.js';
import { CheckLine } from '../controls/check-line.js';
import { Facts } from '../controls/facts.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { AnswerExport, useIsBusy } from './answer-export.js';
import { AnswerWarnings } from './answer-warnings.js';
import { describeDirection } from './direction-text.js';
import { currentSounding, questionFor } from './excitation.js';
import { describeJob } from '../../main/contract/boundary-text.js';
import { excitationFacts } from '../../main/contract/study-facts.js';
import { IconButton } from '../controls/icon-button.js';
import { pageStore } from '../store/page.js';

export const useTotals = pageStore('totals', { kept: [] });

const MOST_KEPT = 20;

/** As the pattern beside them, they leave out the direct sound unless it is ticked. */
const question = (): Question =>
  questionFor({ kind: 'totals', withDirect: currentSounding().withDirect });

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

async function compute(): Promise<void> {
  requireAcceptedFields();
  const { body, factorization } = appState();
  if (!body || !factorization) return;
  const { settings } = factorization;
  const title = [
    describeJob(body.name, settings),
    formatFrequency(settings.frequency),
    ...Object.entries(excitationFacts(currentSounding())).map((fact) => fact.join(': ')),
  ].join(' · ');
  const totals = await request('getTotals', question());
  const own = { title, facts: factsOf(totals), check: totals.check, warnings: totals.warnings };
  useTotals.setState(({ kept }) => ({ kept: [own, ...kept].slice(0, MOST_KEPT) }));
}

export function Totals(): ReactNode {
  const isBusy = useIsBusy();
  const { kept } = useTotals();
  return (
    <>
      <h3 className="subheading">Totals</h3>
      <AnswerExport subject="totals" question={question}>
        <button className="button" disabled={isBusy} onClick={() => attempt('totals', compute)}>
          Compute totals
        </button>
      </AnswerExport>
      <FailureNotice place="totals" />
      {kept.map(({ title, facts, check, warnings }, at) => (
        <div key={at} className="stack card">
          <div className="line">
            <p className="hint grow">{title}</p>
            <IconButton
              icon={X}
              label={`Remove totals ${at + 1}`}
              onClick={() => useTotals.setState({ kept: kept.toSpliced(at, 1) })}
            />
          </div>
          <Facts facts={facts} />
          <CheckLine check={check} />
          <AnswerWarnings warnings={warnings} />
        </div>
      ))}
    </>
  );
}
