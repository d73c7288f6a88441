import { chartZoom } from '../plots/chart-style.js';

/** A 2D context in CSS pixels, with the colours and the font of the theme. */
export interface Pen {
  context: CanvasRenderingContext2D;
  font: string;
  text: string;
  muted: string;
  background: string;
  surface: string;
  border: string;
  danger: string;
  accent: string;
  /** How much larger than drawn the page's text size wants everything. */
  scale: number;
}

export function penFor(context: CanvasRenderingContext2D, element: Element): Pen {
  const style = getComputedStyle(element);
  return {
    context,
    font: style.fontFamily,
    text: style.getPropertyValue('--text'),
    muted: style.getPropertyValue('--text-muted'),
    background: style.getPropertyValue('--background'),
    surface: style.getPropertyValue('--surface'),
    border: style.getPropertyValue('--border'),
    danger: style.getPropertyValue('--danger'),
    accent: style.getPropertyValue('--accent'),
    scale: chartZoom(),
  };
}

interface TextStyle {
  colour?: string;
  align?: CanvasTextAlign;
  isBold?: boolean;
  mostWidth?: number;
}

export function widthOf({ context, font }: Pen, text: string, isBold = false): number {
  context.font = `${isBold ? 600 : 400} 12px ${font}`;
  return context.measureText(text).width;
}

/** `y` is the middle of the line. */
export function write(pen: Pen, text: string, x: number, y: number, style: TextStyle = {}): void {
  const { colour = pen.text, align = 'left', isBold, mostWidth = Infinity } = style;
  let shown = text.slice(0, 100);
  while (widthOf(pen, shown, isBold) > mostWidth && shown.length > 1)
    shown = `${shown.slice(0, -2)}…`;
  pen.context.fillStyle = colour;
  pen.context.textAlign = align;
  pen.context.textBaseline = 'middle';
  pen.context.fillText(shown, x, y);
}

export function stroke({ context }: Pen, colour: string, width: number, points: number[][]): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function card(pen: Pen, x: number, y: number, width: number, height: number): void {
  const { context } = pen;
  context.beginPath();
  context.roundRect(Math.round(x) + 0.5, Math.round(y) + 0.5, Math.round(width), height, 6);
  context.fillStyle = pen.surface;
  context.strokeStyle = pen.border;
  context.lineWidth = 1;
  context.fill();
  context.stroke();
}
