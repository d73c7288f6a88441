import type { Medium } from '../../solver/settings.js';

export const media = {
  /** Sea water, at the nominal values of sonar work. */
  water: { soundSpeed: 1500, density: 1026 },
  /** Dry air at 20 °C and one atmosphere. */
  air: { soundSpeed: 343, density: 1.204 },
} as const satisfies Record<string, Medium>;
