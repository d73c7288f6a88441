// The parts of ECharts that the app uses. The canvas renderer serves only the PNG export.
import { CustomChart, LineChart } from 'echarts/charts';
import { GraphicComponent, GridComponent, PolarComponent } from 'echarts/components';
import { use as register, type EChartsCoreOption } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';
import type { Palette } from './chart-style.js';

register([
  LineChart,
  CustomChart,
  GraphicComponent,
  GridComponent,
  PolarComponent,
  CanvasRenderer,
  SVGRenderer,
]);

export { init, type EChartsType as ChartInstance } from 'echarts/core';
export type ChartOption = EChartsCoreOption;

export function baseOption(palette: Palette): ChartOption {
  return { animation: false, textStyle: { fontFamily: palette.font } };
}
