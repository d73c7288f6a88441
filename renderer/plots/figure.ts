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

const AREA: Area = { top: 64, width: 900, height: 600 };
const MARGIN = 32;
const LEGEND_ROW = 38;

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
  const chart = init(canvas, null, { renderer: 'canvas', devicePixelRatio: 2, ...sizeOf(figure) });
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
  return { width: AREA.width, height: legendTop(legend.length) + 8 };
}

function legendTop(row: number): number {
  return AREA.top + AREA.height + 12 + LEGEND_ROW * row;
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
      overflow: 'truncate',
    },
  });
  return {
    ...baseOption(palette),
    ...chart(AREA),
    backgroundColor: palette.surface,
    graphic: [
      text(title, MARGIN, 20, 18, palette.text),
      text(note, MARGIN, 44, 12, palette.muted),
      ...legend.flatMap(({ name, detail, colour }, row) => [
        {
          type: 'rect',
          shape: { x: MARGIN, y: legendTop(row) + 5, width: 20, height: 3 },
          style: { fill: colour },
        },
        text(name, MARGIN + 28, legendTop(row), 13, palette.text),
        text(detail, MARGIN + 28, legendTop(row) + 16, 11, palette.muted),
      ]),
    ],
  };
}
