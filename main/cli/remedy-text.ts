import type { Remedy } from '../../common/input-error.js';

const flags: Record<Remedy['setting'], string> = {
  unit: '--unit',
  fillHoles: '--fill-holes',
  unite: '--unite',
  simplify: '--simplify',
  mirror: '--mirror',
  thicken: '--thicken',
  outline: '--outline',
  velocityUnit: '--velocity-unit',
  velocityMesh: '--velocity-mesh',
};

/** A message, and the option that would mend its fault. */
export function withOption(message: string, remedy?: Remedy): string {
  if (!remedy) return message;
  const value =
    remedy.value === undefined
      ? ''
      : ` ${remedy.setting === 'outline' ? JSON.stringify(remedy.value) : String(remedy.value).replace(' ', '')}`;
  return `${message}${/[.?]$/.test(message) ? '' : '.'} Try ${flags[remedy.setting]}${value}.`;
}
