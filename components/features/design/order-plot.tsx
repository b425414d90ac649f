import type { ReactNode } from 'react';
import { describeOrder, type VoltsPerTurn } from '@/lib/design';

const [WIDTH, HEIGHT] = [520, 170];
const FRAME = { left: 44, right: 370, top: 8, bottom: 138 };
const LABEL_PITCH = 12;
const DIMMING_TICKS = [0.1, 0.25, 0.5, 0.75, 1];

function roundTicks(low: number, high: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = decade * ([1, 2, 5].find((n) => (high - low) / (n * decade) <= 5) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, n) =>
    Number(((first + n) * step).toPrecision(6)),
  );
}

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
  const ticks = roundTicks(0.98 * Math.min(...all), 1.02 * Math.max(...all));
  const x = (share: number): number =>
    FRAME.left + ((FRAME.right - FRAME.left) * (share - dimming[0])) / (1 - dimming[0]);
  const y = (volts: number): number =>
    FRAME.bottom - ((FRAME.bottom - FRAME.top) * (volts - ticks[0])) / (ticks.at(-1)! - ticks[0]);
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
      <svg
        role="img"
        aria-label="Volts per turn of each winding against the LED current"
        width={WIDTH}
        height={HEIGHT}
        className="fill-muted text-[11px]"
        dominantBaseline="middle"
      >
        {ticks.map((volts) => (
          <g key={volts}>
            <line
              x1={FRAME.left}
              x2={FRAME.right}
              y1={y(volts)}
              y2={y(volts)}
              stroke="var(--line)"
            />
            <text x={FRAME.left - 6} y={y(volts)} textAnchor="end">
              {volts}
            </text>
          </g>
        ))}
        {DIMMING_TICKS.map((share) => (
          <text key={share} x={x(share)} y={FRAME.bottom + 11} textAnchor="middle">
            {100 * share}%
          </text>
        ))}
        <text x={(FRAME.left + FRAME.right) / 2} y={HEIGHT - 7} textAnchor="middle">
          LED current, analog dimming
        </text>
        <text
          transform={`translate(7 ${(FRAME.top + FRAME.bottom) / 2}) rotate(-90)`}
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
            <text x={FRAME.right + 6} y={labelRows[index]} className="fill-ink">
              {name}
            </text>
          </g>
        ))}
      </svg>
    </figure>
  );
}
