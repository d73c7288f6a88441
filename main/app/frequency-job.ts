import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import type { Direction, DirectionGrid } from '../contract/directions.js';
import { settingsSchema } from '../contract/factorization.js';
import type { SweepJob } from '../sweep/sweep-job.js';
import { digestOf } from '../sweep/sweep-store.js';

export function gridOf({ azimuth, elevation }: Direction): DirectionGrid {
  return { azimuths: [azimuth], elevations: [elevation] };
}

export function echoJob(body: Body, settings: Settings, source: Direction): SweepJob {
  return {
    body,
    // The schema puts the keys in one order, on which the digest depends.
    settings: settingsSchema.parse(settings),
    question: {
      excitation: { kind: 'monostatic' },
      result: { kind: 'farField', receivers: gridOf(source) },
      convention: 'physics',
      errors: true,
    },
  };
}

const lastDigests = new WeakMap<Body, { settings: Settings; source: Direction; digest: string }>();

/** Remembered, since every state asks for it and a body may be large. */
export function echoDigest(body: Body, settings: Settings, source: Direction): string {
  const last = lastDigests.get(body);
  if (last?.settings === settings && last.source === source) return last.digest;
  const digest = digestOf(echoJob(body, settings, source));
  lastDigests.set(body, { settings, source, digest });
  return digest;
}
