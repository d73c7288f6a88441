// A chart as a file, with a title, a legend and an opaque background.
import type { Palette, Size } from './chart-style.js';
import { baseOption, init, type ChartOption } from './echarts.js';

export interface Area extends Size {
  top: number;
}

export interface Figure {
  title: string;
  note: string;
  legend: { name: string; detail: string; colour: string }[];
  palette: Palette;
  chart: (area: Area) => ChartOption;
}

/** At the width of a printed page, its labels have about the size of the text beside it. */
const AREA: Area = { top: 64, width: 600, height: 380 };
const MARGIN = 16;
const LINE = 16;
/** Fewer than fit in a line of the legend. */
const LETTERS_A_LINE = 80;

export function figureSvg(figure: Figure): Uint8Array {
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...sizeOf(figure) });
  try {
    chart.setOption(optionOf(figure));
    return new TextEncoder().encode(chart.renderToSVGString());
  } finally {
    chart.dispose();
  }
}

export async function figurePng(figure: Figure): Promise<Uint8Array> {
  const canvas = document.createElement('canvas');
  const chart = init(canvas, null, { renderer: 'canvas', devicePixelRatio: 3, ...sizeOf(figure) });
  try {
    chart.setOption(optionOf(figure));
    const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
    if (!blob) throw new Error('The plot could not be drawn as a PNG. Export it as SVG.');
    return new Uint8Array(await blob.arrayBuffer());
  } finally {
    chart.dispose();
  }
}

function sizeOf({ legend }: Figure): Size {
  return { width: AREA.width, height: legendTop(legend, legend.length) + 8 };
}

function linesOf(text: string): number {
  return Math.ceil(text.length / LETTERS_A_LINE);
}

function legendTop(legend: Figure['legend'], row: number): number {
  return legend
    .slice(0, row)
    .reduce(
      (top, { name, detail }) => top + LINE * (linesOf(name) + linesOf(detail)) + 4,
      AREA.top + AREA.height + 12,
    );
}

function optionOf({ title, note, legend, palette, chart }: Figure): ChartOption {
  // A graphic text has neither templates nor rich text, so a user's braces stay as typed.
  const text = (words: string, x: number, y: number, fontSize: number, fill: string): object => ({
    type: 'text',
    x,
    y,
    style: {
      // XML has no way to write most control characters.
      text: words.replace(/[\p{Cc}\ufffe\uffff]/gu, ' '),
      fontSize,
      fontFamily: palette.font,
      fill,
      width: AREA.width - MARGIN - x,
      overflow: y < AREA.top ? 'truncate' : 'break',
      lineHeight: LINE,
    },
  });
  return {
    ...baseOption(palette),
    ...chart(AREA),
    backgroundColor: palette.surface,
    graphic: [
      text(title, MARGIN, 16, 16, palette.text),
      text(note, MARGIN, 40, 12, palette.muted),
      ...legend.flatMap(({ name, detail, colour }, row) => [
        {
          type: 'rect',
          shape: { x: MARGIN, y: legendTop(legend, row) + 6, width: 20, height: 3 },
          style: { fill: colour },
        },
        text(name, MARGIN + 28, legendTop(legend, row), 12, palette.text),
        text(detail, MARGIN + 28, legendTop(legend, row) + LINE * linesOf(name), 11, palette.muted),
      ]),
    ],
  };
}
