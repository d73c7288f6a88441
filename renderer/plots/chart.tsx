import { useEffect, useRef, useState, type ReactNode } from 'react';
import { pagePalette, type Size } from './chart-style.js';
import { baseOption, init, type ChartInstance, type ChartOption } from './echarts.js';
import './chart.css';

/** Fills its positioned parent, which must also give the text alternative. */
export function Chart({ option }: { option: (size: Size) => ChartOption }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const chart = useRef<ChartInstance>(undefined);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (host.current) observer.observe(host.current);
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

  return <div ref={host} className="chart" aria-hidden />;
}
