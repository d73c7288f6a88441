import { useEffect, useRef, useState, type ReactNode } from 'react';
import { chartZoom, pagePalette, type Size } from './chart-style.js';
import { baseOption, init, type ChartInstance, type ChartOption } from './echarts.js';
import './chart.css';

/** A pointer's place on the chart that fills `element`, in the chart's own pixels. */
export function chartPoint(
  element: Element,
  clientX: number,
  clientY: number,
): { size: Size; x: number; y: number } {
  const [{ left, top, width, height }, zoom] = [element.getBoundingClientRect(), chartZoom()];
  return {
    size: { width: width / zoom, height: height / zoom },
    x: (clientX - left) / zoom,
    y: (clientY - top) / zoom,
  };
}

/** Fills its positioned parent, which must also give the text alternative. */
export function Chart({ option }: { option: (size: Size) => ChartOption }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const chart = useRef<ChartInstance>(undefined);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({
        width: Math.floor(contentRect.width / chartZoom()),
        height: Math.floor(contentRect.height / chartZoom()),
      }),
    );
    if (host.current?.parentElement) observer.observe(host.current.parentElement);
    return () => {
      observer.disconnect();
      chart.current?.dispose();
      chart.current = undefined;
    };
  }, []);

  useEffect(() => {
    if (size.width === 0 || size.height === 0) return;
    const instance = (chart.current ??= init(host.current, null, { renderer: 'svg', ...size }));
    if (instance.getWidth() !== size.width || instance.getHeight() !== size.height) {
      instance.resize(size);
    }
    instance.setOption({ ...baseOption(pagePalette), ...option(size) }, { notMerge: true });
  }, [option, size]);

  return (
    <div className="chart" aria-hidden>
      <div ref={host} style={{ zoom: chartZoom() }} />
    </div>
  );
}
