import type { Bridge } from '../main/contract/bridge.js';

/** What the preload may ask of the main process: one channel for each operation of the bridge. */
export type Channel = keyof Bridge;

/** Carries state and commands to the page. */
export const EVENT_CHANNEL = 'event';
