import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { init } from 'echarts';
import { projectRoot } from '../support/project-root.js';

export interface Curve {
  name: string;
  points: number[][];
  style: 'line' | 'marks' | 'both';
}

/** Writes docs/images/NAME.svg. */
export function writePlot(
  name: string,
  labels: [x: string, y: string],
  scale: 'value' | 'log' | 'logX',
  curves: Curve[],
): void {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 640, height: 380 });
  const axis = (label: string, nameGap: number) => ({
    type: scale === 'log' ? scale : 'value',
    name: label,
    nameLocation: 'middle',
    nameGap,
    scale: true,
  });
  chart.setOption({
    animation: false,
    backgroundColor: 'white',
    legend: { top: 4 },
    grid: { left: 76, right: 30, top: 56, bottom: 48 },
    xAxis: {
      ...axis(labels[0], 28),
      ...(scale === 'logX' && { type: 'log', logBase: 2, min: 32, max: 16_384 }),
    },
    yAxis: {
      ...axis(labels[1], 56),
      ...(scale === 'log' && {
        axisLabel: { formatter: (value: number) => value.toExponential(0) },
      }),
    },
    series: curves.map(({ name, points, style }) => ({
      name,
      data: points,
      type: style === 'marks' ? 'scatter' : 'line',
      showSymbol: style === 'both',
      symbolSize: 5,
    })),
  });
  const folder = join(projectRoot, 'docs/images');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.svg`), chart.renderToSVGString());
  chart.dispose();
}
