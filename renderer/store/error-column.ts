import { create } from 'zustand';

/** Whether exports, and the commands that repeat them, have the column error_estimate. */
export const useErrorColumn = create(() => ({ errors: false }));
