import { addon, type Factors } from '../../native/addon.js';
import {
  damagedProject,
  readSection,
  writeSection,
  type SectionEntry,
} from '../storage/sections.js';

/** A step of the factors in memory, and its place in a project file. */
export interface StepPlace<Entry> {
  step: number;
  entry: Entry;
}

export type Reservation = Omit<SectionEntry, 'checksum'>;

/** Sections are numbered in the order of elimination. */
export function stepSectionName(index: number): string {
  return `step/${index}`;
}

export function writeSteps(
  factors: Factors,
  descriptor: number,
  places: StepPlace<Reservation>[],
): SectionEntry[] {
  const buffer = bufferFor(places);
  return places.map(({ step, entry: { name, offset, length } }) => {
    const bytes = buffer.subarray(0, length);
    addon().copyStep(factors, step, bytes);
    return writeSection(descriptor, name, offset, bytes);
  });
}

export function loadSteps(
  factors: Factors,
  descriptor: number,
  places: StepPlace<SectionEntry>[],
): void {
  const buffer = bufferFor(places);
  for (const { step, entry } of places) {
    const bytes = readSection(descriptor, entry, buffer);
    try {
      addon().loadStep(factors, step, bytes);
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'InputError') throw error;
      throw damagedProject(`section "${entry.name}" ${error.message}`);
    }
  }
}

let threadBuffer = new Uint8Array();

/** Kept between calls: a new buffer for each would pile up ahead of the garbage collector. */
function bufferFor(places: StepPlace<Reservation>[]): Uint8Array {
  const longest = places.reduce((most, { entry }) => Math.max(most, entry.length), 0);
  if (threadBuffer.length < longest) threadBuffer = new Uint8Array(longest);
  return threadBuffer;
}
