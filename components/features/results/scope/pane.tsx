import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useThemeColours } from '@/components/ui/theme-colours';
import { createPlot, plotData, TIME_AXIS_HEIGHT, type Scene } from './plot';

export function Pane({
  lines,
  view,
  marks,
  shades,
  timeAxis,
}: Scene & { timeAxis: boolean }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const scene = useRef<Scene>({ lines, view, marks, shades });
  const theme = useThemeColours();
  const structure = lines.map(({ kind, colour, probe }) => kind + colour + probe).join();

  useLayoutEffect(() => {
    scene.current = { lines, view, marks, shades };
    const made = plot.current;
    made?.setData(plotData(scene.current, made.width));
  }, [lines, view, marks, shades]);

  useLayoutEffect(() => {
    const element = host.current as HTMLDivElement;
    const made = createPlot(element, () => scene.current, { theme, timeAxis });
    const observer = new ResizeObserver(() => {
      const [width, height] = [element.clientWidth, element.clientHeight];
      if (width === made.width && height === made.height) return;
      made.setSize({ width, height });
      made.setData(plotData(scene.current, width));
    });
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
      plot.current = undefined;
    };
  }, [structure, theme, timeAxis]);

  return (
    <div className="relative grow" style={{ flexBasis: timeAxis ? TIME_AXIS_HEIGHT : 0 }}>
      <div ref={host} data-scope-pane className="absolute inset-0 overflow-hidden" />
    </div>
  );
}
