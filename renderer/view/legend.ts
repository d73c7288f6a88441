import type { Legend } from './paint.js';
import { card, stroke, widthOf, write, type Pen } from './pen.js';

const PADDING = 10;
const LINE = 18;
const RAMP_WIDTH = 224;
/** Room for half the label of a tick at either end. */
const RAMP_INSET = 12;
const MOST_ENTRIES = 8;
const MOST_LABEL_WIDTH = 170;

/** Draws up and to the left from a corner, and returns its height. */
export function drawLegend(pen: Pen, legend: Legend, right: number, bottom: number): number {
  const { context } = pen;
  const titleWidth = widthOf(pen, legend.title, true);
  const open = (width: number, height: number): { x: number; y: number } => {
    const [x, y] = [Math.round(right - width - PADDING), bottom - height];
    card(pen, x - PADDING, y, width + 2 * PADDING, height);
    write(pen, legend.title, x, y + 16, { isBold: true });
    return { x, y: y + 16 };
  };

  if ('entries' in legend) {
    const rows = legend.entries.slice(0, MOST_ENTRIES);
    const hidden = legend.entries.length - rows.length;
    if (hidden > 0) rows.push({ colour: 'transparent', label: `and ${hidden} more` });
    const widths = rows.map(({ label }) => LINE + Math.min(widthOf(pen, label), MOST_LABEL_WIDTH));
    const height = 32 + LINE * rows.length;
    const { x, y } = open(Math.max(titleWidth, ...widths), height);
    rows.forEach(({ colour, label }, row) => {
      const middle = y + LINE * (row + 1);
      context.fillStyle = colour;
      context.fillRect(x, middle - 6, 11, 11);
      write(pen, label, x + LINE, middle, { mostWidth: MOST_LABEL_WIDTH });
    });
    return height;
  }

  const height = 64;
  const width = Math.max(RAMP_WIDTH, titleWidth + PADDING + widthOf(pen, legend.unit));
  const { x, y } = open(width, height);
  write(pen, legend.unit, x + width, y, { colour: pen.muted, align: 'right' });
  const [start, length] = [x + RAMP_INSET, width - 2 * RAMP_INSET];
  const gradient = context.createLinearGradient(start, 0, start + length, 0);
  legend.colours.forEach((colour, step, { length }) =>
    gradient.addColorStop(step / (length - 1), colour),
  );
  context.fillStyle = gradient;
  context.fillRect(start, y + 12, length, 10);
  for (const { fraction, label } of legend.ticks) {
    const at = Math.round(start + fraction * (length - 1)) + 0.5;
    stroke(pen, pen.muted, 1, [
      [at, y + 22],
      [at, y + 26],
    ]);
    write(pen, label, at, y + 35, { align: 'center' });
  }
  return height;
}

export function describeLegend(legend: Legend): string {
  if ('entries' in legend) {
    const labels = legend.entries.slice(0, MOST_ENTRIES).map(({ label }) => label);
    return `${legend.title}: ${labels.join(', ')}`;
  }
  const { title, ticks, unit } = legend;
  return `${title} (${unit}): ${ticks[0].label} to ${ticks[ticks.length - 1].label}`;
}
