// The drivers on screen, and what the engine has to say of them before any solve.
import { create } from 'zustand';
import { newDriver, typedDrivers, type DriverForm } from '../../main/contract/driver-form.js';
import type { Filter } from '../../main/contract/filters.js';
import { useResponseForm } from '../response/response-form.js';
import { coalesced } from '../solve/coalesced.js';
import { useExcitation } from '../solve/excitation.js';
import { appState, onStateChange, useAppStore } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { showFailure } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { sendPage } from '../store/page.js';

/** A fault must not flicker while a number is typed, nor a check slow a drag. */
const CHECK_MILLISECONDS = 250;
const NONE: DriverForm[] = [];

export function useDrivers(): DriverForm[] {
  return useExcitation(({ drivers }) => drivers ?? NONE);
}

/** At once, since a response may be following. */
const send = coalesced(() => sendPage().catch((error: unknown) => showFailure('file', error)));

export function changeDrivers(change: (drivers: DriverForm[]) => DriverForm[]): void {
  useExcitation.setState(({ drivers = NONE }) => ({ drivers: change(drivers) }));
  send();
}

export function changeDriver(at: number, change: Partial<DriverForm>): void {
  changeDrivers((drivers) => drivers.with(at, { ...drivers[at], ...change }));
}

export function changeFilters(at: number, change: (filters: Filter[]) => Filter[]): void {
  changeDrivers((all) => all.with(at, { ...all[at], filters: change(all[at].filters) }));
}

/** The smallest region that no driver moves, since the largest is the cabinet. */
export function freeRegion(drivers: DriverForm[]): string | undefined {
  const taken = drivers.flatMap(({ regions }) => regions.map(({ region }) => region));
  return appState()
    .body?.report.regions.toSorted((a, b) => a.area - b.area)
    .find(({ name }) => !taken.includes(name))?.name;
}

export function nextDriver(drivers: DriverForm[]): DriverForm {
  let number = drivers.length + 1;
  while (drivers.some(({ name }) => name === `driver ${number}`)) number++;
  return newDriver(`driver ${number}`, freeRegion(drivers));
}

interface Remarks {
  fault?: string;
  notes?: string[];
  warnings?: string[];
}

export const useDriverRemarks = create<Remarks>(() => ({}));

const check = coalesced(async () => {
  const { kind, drivers } = useExcitation.getState();
  let remarks: Remarks = {};
  try {
    if (kind === 'drivers' && useAppStore.getState().state?.body)
      remarks = await request('checkDrivers', { drivers: typedDrivers(drivers) });
  } catch (error) {
    remarks = { fault: error instanceof Error ? error.message : String(error) };
  }
  useDriverRemarks.setState(remarks, true);
});

export function followDrivers(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const checkSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(check, CHECK_MILLISECONDS);
  };
  for (const store of [useExcitation, useResponseForm, useLayout]) store.subscribe(checkSoon);
  onStateChange(({ body, settings }, previous) => {
    if (
      body?.id !== previous?.body?.id ||
      JSON.stringify(settings) !== JSON.stringify(previous?.settings)
    )
      checkSoon();
  });
}
