import type { ReactNode } from 'react';
import { axisOver, axisWith, type Range } from '@/lib/formats/plots/axes';
import { frameOf, type Scale } from '@/lib/formats/plots/frame';
import { Chart } from '@/components/ui/chart';

const SIZE = { width: 256, height: 124 };
const MARGIN = { left: 54, right: 16, top: 6, bottom: 18 };

interface SmallPlotProps {
  title: string;
  across: Range;
  up: Range;
  /** Names for the whole numbers across, in place of a scale. */
  categories?: readonly string[];
  draw(x: Scale, y: Scale): ReactNode;
  /** Shown under the plot. */
  children?: ReactNode;
}

/** One of a row of plots, each of one measurement. */
export function SmallPlot({
  title,
  across,
  up,
  categories,
  draw,
  children,
}: SmallPlotProps): ReactNode {
  const names = categories?.map((text, value) => ({ value, text }));
  const frame = frameOf(SIZE, MARGIN, [
    names ? axisWith(across, names) : axisOver(across, 4),
    axisOver(up, 5),
  ]);
  return (
    <figure className="shrink-0" style={{ width: SIZE.width }}>
      <figcaption className="truncate pl-3 font-medium">{title}</figcaption>
      <Chart label={title} frame={frame}>
        {draw(frame.x, frame.y)}
      </Chart>
      {children}
    </figure>
  );
}
