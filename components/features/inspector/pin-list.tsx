import type { ReactNode } from 'react';
import type { AbsoluteMaximum } from '@/lib/parts/kit/definition';
import { printPads, type Pads } from '@/lib/parts/kit/packages';
import type { Part } from '@/lib/schematic/document';
import { symbolOf } from '@/lib/schematic/geometry';
import { compareNaturally } from '@/lib/schematic/order';
import { formatValue } from '@/lib/units';
import { setHighlight, useCatalogue } from '@/components/state/editor';
import { Section } from '@/components/ui/section';

function ratingOf({ min, max }: AbsoluteMaximum['pins'][string] = {}): string {
  const limits = [min, max].flatMap((volts) =>
    volts === undefined ? [] : formatValue(volts, 'V'),
  );
  return limits.length > 0 ? ` Absolute maximum: ${limits.join(' to ')}.` : '';
}

export function PinList({
  id,
  part,
  pads,
  ratings,
}: {
  id: string;
  part: Part;
  pads: Pads;
  ratings?: AbsoluteMaximum;
}): ReactNode {
  const catalogue = useCatalogue();
  const pins = symbolOf(catalogue, part)
    .pins.map((pin) => ({ ...pin, number: printPads(pads.get(pin.name) ?? []) }))
    .sort((a, b) => compareNaturally(a.number, b.number));
  if (!pins.some(({ description }) => description)) return null;
  return (
    <Section title="Pins" folded={pins.length > 8}>
      <dl className="text-xs" onPointerLeave={() => setHighlight(undefined)}>
        {pins.map(({ name, number, description }) => (
          <div
            key={name}
            className="-mx-1 rounded-sm px-1 py-0.5 hover:bg-hover"
            onPointerEnter={() => setHighlight({ pins: [{ part: id, pin: name }] })}
          >
            <dt className="font-semibold">
              <span className="inline-block min-w-6 pr-1 font-normal text-muted tabular-nums">
                {number}
              </span>
              {name}
            </dt>
            <dd className="pl-6 text-muted">
              {description}
              {ratingOf(ratings?.pins[name])}
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}
