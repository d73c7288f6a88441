// ZMA, which crossover programs read: a line of frequency, impedance and phase for each frequency.
import {
  coordinatesOf,
  coordinateValues,
  quantityOf,
  type Dataset,
} from '../../contract/dataset.js';
import { hasCoil, voltsOf, type Driver } from '../../contract/drivers.js';
import { driversOf, type Question } from '../../contract/question.js';
import { distinct, plainName } from './csv.js';

/** Those that an amplifier drives, each with what tells its file from the others'. */
export function zmaSuffixes(question: Question): Map<string, string> {
  const drivers = driversOf(question);
  const isDriven = (driver: Driver): boolean => {
    const other = drivers.find(({ name }) => name === (driver.series ?? driver.parallel));
    return other ? isDriven(other) : hasCoil(driver) && voltsOf(driver) > 0;
  };
  const names = drivers.filter(isDriven).map(({ name }) => name);
  // Some file systems do not tell the cases apart.
  const plain = distinct(names.map((name) => plainName(name).toLowerCase()));
  return new Map(names.map((name, at) => [name, names.length > 1 ? ` ${plain[at]}` : '']));
}

export function zmaFiles(dataset: Dataset, question: Question): { suffix: string; text: string }[] {
  const names = coordinatesOf(dataset).find(({ name }) => name === 'driver')?.values as string[];
  const [sizes, phases] = ['impedance', 'impedance_phase'].map(
    (name) => quantityOf(dataset, name).values,
  );
  const sign = dataset.convention === 'engineering' ? 1 : -1;
  return [...zmaSuffixes(question)].map(([name, suffix]) => {
    const lines = Array.from(coordinateValues(dataset, 'frequency'), (frequency, at) => {
      const row = at * names.length + names.indexOf(name);
      return `${Number(frequency.toPrecision(9))}\t${sizes[row].toPrecision(7)}\t${(sign * phases[row]).toFixed(3)}`;
    });
    const heading = [
      `* EchoLU: the impedance of ${JSON.stringify(name)}. An inductance has a positive phase.`,
      '* Freq(Hz)\tZ(Ohms)\tPhase(degrees)',
    ];
    return { suffix, text: `${[...heading, ...lines].join('\r\n')}\r\n` };
  });
}
