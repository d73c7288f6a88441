// The drivers of the Loudspeaker template. Their data sheets are invented.
import { newDriver, withoutDriver, type DriverForm } from './driver-form.js';

const CROSSING = { shape: 'linkwitzRiley', order: 4, frequency: 4000 } as const;

export const TWO_WAY: DriverForm[] = [
  {
    ...newDriver('woofer', 'woofer'),
    figures: {
      ...{ re: '5.6', le: '0.2', fs: '80', qms: '3.2', qes: '0.42', mms: '4.5', sd: '38.5' },
      ...{ xmax: '4', power: '30', backVolume: '1.7' },
    },
    filters: [
      { kind: 'lowPass', ...CROSSING },
      // These two take out what the cabinet's front adds.
      { kind: 'highShelf', frequency: 460, gain: -3.5 },
      { kind: 'peak', frequency: 1800, gain: -6, q: 0.9 },
    ],
  },
  {
    ...newDriver('tweeter', 'tweeter'),
    figures: {
      ...{ re: '4.8', le: '0.03', fs: '900', qms: '2.5', qes: '1.1', mms: '0.3', sd: '4.9' },
      ...{ xmax: '0.25', power: '10' },
    },
    filters: [
      { kind: 'highPass', ...CROSSING },
      { kind: 'gain', gain: -3.5 },
    ],
  },
  { ...newDriver('port', 'port'), kind: 'port', figures: { portLength: '80' }, sharesBack: 0 },
];

/** The driver of that name moves this region, or goes where there is none. One that has gone comes back as the template has it. */
export function withRegion(drivers: DriverForm[], name: string, region: string): DriverForm[] {
  const placeOf = (wanted: string): number => drivers.findIndex((own) => own.name === wanted);
  const at = placeOf(name);
  if (!region) return at < 0 ? drivers : withoutDriver(drivers, at);
  const regions = [{ region, share: '1' }];
  if (at >= 0) return drivers.with(at, { ...drivers[at], regions });
  const [usual] = TWO_WAY.filter((own) => own.name === name);
  const sharesBack = usual.kind === 'port' ? Math.max(placeOf('woofer'), 0) : undefined;
  return [...drivers, { ...usual, regions, sharesBack }];
}
