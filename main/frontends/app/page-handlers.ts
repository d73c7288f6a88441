import { formsSchema, layoutSchema, type Forms } from '../../contract/page.js';
import type { Handlers } from './handler.js';

const LABELS: Record<keyof Forms, string> = {
  convention: 'the time convention',
  excitation: 'the source',
  response: 'the response’s form',
  sweep: 'the sweep’s form',
  totals: 'the totals',
};

export const pageHandlers = {
  getPage: ({ work }) => ({ ...work.forms, ...work.layout }),

  setPage(bench, page) {
    Object.assign(bench.work.layout, layoutSchema.parse(page));
    const forms = formsSchema.parse(page);
    const key = Object.keys(forms).at(0) as keyof Forms | undefined;
    if (key) bench.edit({ forms: { ...bench.work.forms, ...forms } }, LABELS[key]);
  },

  undo: (bench) => bench.step('undo'),
  redo: (bench) => bench.step('redo'),
} satisfies Partial<Handlers>;
