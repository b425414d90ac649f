import type { ReactNode } from 'react';
import { describeOrder, type VoltsPerTurn } from '@/lib/design';
import { axisWith, linearAxis } from '@/lib/formats/plots/axes';
import { frameOf } from '@/lib/formats/plots/frame';
import { Chart } from '@/components/ui/chart';

const SIZE = { width: 520, height: 170 };
/** The lines' names stand in the right margin. */
const MARGIN = { left: 58, right: 150, top: 8, bottom: 32 };
const LABEL_PITCH = 12;
const DIMMING_TICKS = [0.1, 0.25, 0.5, 0.75, 1].map((value) => ({
  value,
  text: `${100 * value}%`,
}));

export function OrderPlot({ order }: { order: VoltsPerTurn }): ReactNode {
  const { dimming, led, rails, margin } = order;
  const lines = [
    ...led.map(({ name, values }) => ({ name: `LED, ${name}`, values, colour: 'var(--trace-1)' })),
    ...rails.map(({ name, value }, index) => ({
      name,
      values: dimming.map(() => value),
      colour: `var(--trace-${index + 2})`,
    })),
  ].sort((a, b) => b.values.at(-1)! - a.values.at(-1)!);
  const all = lines.flatMap(({ values }) => values);
  const up = linearAxis([0.98 * Math.min(...all), 1.02 * Math.max(...all)], 'V');
  const frame = frameOf(SIZE, MARGIN, [axisWith({ from: dimming[0], to: 1 }, DIMMING_TICKS), up]);
  const { x, y } = frame;
  const points = (values: readonly number[]): string[] =>
    values.map((volts, index) => `${x(dimming[index])},${y(volts)}`);
  const labelRows = lines.reduce<number[]>(
    (rows, { values }) => [
      ...rows,
      Math.max(y(values.at(-1)!), (rows.at(-1) ?? -Infinity) + LABEL_PITCH),
    ],
    [],
  );
  return (
    <figure className="px-3 pt-2">
      <figcaption className={margin < 0 ? 'text-danger' : ''}>{describeOrder(order)}</figcaption>
      <Chart label="Volts per turn of each winding against the LED current" frame={frame}>
        <text x={x((dimming[0] + 1) / 2)} y={SIZE.height - 3} textAnchor="middle">
          LED current, analog dimming
        </text>
        <text
          transform={`translate(10 ${(MARGIN.top + SIZE.height - MARGIN.bottom) / 2}) rotate(-90)`}
          textAnchor="middle"
        >
          Volts per turn
        </text>
        <polygon
          points={[...points(led[0].values), ...points(led.at(-1)!.values).reverse()].join(' ')}
          fill="var(--trace-1)"
          opacity={0.12}
        />
        {lines.map(({ name, values, colour }, index) => (
          <g key={name}>
            <polyline
              points={points(values).join(' ')}
              fill="none"
              stroke={colour}
              strokeWidth={1.5}
            />
            <text
              x={x(1) + 6}
              y={labelRows[index]}
              dominantBaseline="middle"
              className="fill-ink text-[11px]"
            >
              {name}
            </text>
          </g>
        ))}
      </Chart>
    </figure>
  );
}
