import type { Settings } from '../../../solver/settings.js';
import type { GivenSettings } from '../../contract/region-groups.js';
import type { SettingsOptions } from './settings-options.js';

/** Unless `--boundary` is given for the whole body, the body's file may state the conditions. */
export function asGiven<Whole extends Pick<Settings, 'boundary'>>(
  settings: Whole,
  { boundary = [] }: Pick<SettingsOptions, 'boundary'>,
): GivenSettings<Whole> {
  return boundary.some(({ region }) => region === undefined)
    ? settings
    : { ...settings, boundary: undefined };
}
