import { expect, it } from 'vitest';
import type { Question } from '../../../../main/contract/question.js';
import {
  excitationFacts,
  tellingFacts,
  withoutTags,
} from '../../../../main/contract/study-facts.js';
import type { StudyRequest } from '../../../../main/contract/study.js';
import { outputsOf } from '../../../../main/frontends/app/results/result-state.js';

const waves = (azimuths: number[]): Pick<Question, 'excitation' | 'convention'> => ({
  excitation: { kind: 'planeWaves', directions: { azimuths, elevations: [0] } },
  convention: 'physics',
});

it('prints a tag only where two results would read the same without it', () => {
  const [two, others, three] = [
    [0, 90],
    [0, 45],
    [0, 45, 90],
  ].map((azimuths) => excitationFacts(waves(azimuths)));
  expect(withoutTags(two.Source)).toBe('2 plane waves');
  expect(withoutTags('Hull #1234')).toBe('Hull #1234');
  expect(tellingFacts([two, three])).toEqual(['Source: 2 plane waves', 'Source: 3 plane waves']);
  expect(new Set(tellingFacts([two, others])).size).toBe(2);
});

it('calls the pressures of many waves at a point transfer functions', () => {
  const titleFor = (azimuths: number[]): string => {
    const questions = [{ ...waves(azimuths), result: { kind: 'points', points: [0, 1, 0] } }];
    return outputsOf({ questions, settings: {}, frequencies: [100] } as unknown as StudyRequest)[0]
      .title;
  };
  expect(titleFor([0, 90])).toBe('Transfer functions');
  expect(titleFor([0])).toBe('Pressure at points');
});
