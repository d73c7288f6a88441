import { pageStore } from './page.js';

/** Whether exports, and the commands that repeat them, have the column error_estimate. */
export const useErrorColumn = pageStore('errorColumn', { errors: false });
