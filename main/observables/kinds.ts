// Every kind of result, by the name that a study gives it.
export { contributions } from './contributions.js';
export { beamwidth, cta2034 } from './directivity.js';
export { drivers } from './drivers/figures.js';
export { farField } from './far-field.js';
export { impulseResponses } from './impulse-responses.js';
export { levels } from './levels.js';
export { points, slice, surface } from './pressure.js';
export { pulse } from './pulse.js';
export { tiltMean } from './tilt.js';
export { power, totals } from './totals.js';
export { transmissionLoss } from './transmission.js';
