import type { ReactNode } from 'react';

interface ChartProps {
  label: string;
  /** Its `markup` is the grid and the scales, as SVG in which every text is already escaped. */
  frame: { readonly width: number; readonly height: number; readonly markup: string };
  /** The SVG elements that are drawn over the grid. */
  children: ReactNode;
}

export function Chart({
  label,
  frame: { width, height, markup },
  children,
}: ChartProps): ReactNode {
  return (
    <svg
      role="img"
      aria-label={label}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      className="h-auto max-w-full fill-muted text-[10px]"
    >
      <g dangerouslySetInnerHTML={{ __html: markup }} />
      {children}
    </svg>
  );
}
