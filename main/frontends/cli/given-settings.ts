import type { Settings } from '../../../solver/settings.js';
import type { GivenSettings } from '../../contract/region-groups.js';
import type { SettingsOptions } from './settings-options.js';

/** Unless `--boundary` is given for the whole body, the body's file may state the conditions. */
export function asGiven(
  settings: Settings,
  { boundary = [] }: Pick<SettingsOptions, 'boundary'>,
): GivenSettings<Settings> {
  return boundary.some(({ region }) => region === undefined)
    ? settings
    : { ...settings, boundary: undefined };
}
