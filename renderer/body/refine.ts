import { useLayout } from '../store/layout.js';
import { changeSettings } from '../store/settings.js';

export const QUARTERINGS = [1, 2, 3, 4].map((value) => ({
  value,
  label: `${4 ** value} × patches`,
}));

/** Changes the settings, and shows the patches that result. */
export const refine: typeof changeSettings = (change) => {
  changeSettings(change);
  if (useLayout.getState().view !== 'order') useLayout.setState({ view: 'resolution' });
};
