import type { ReactNode } from 'react';
import { formatValue } from '@/lib/units';
import { useResults } from '@/components/state/run/store';
import { Heading, Section } from '@/components/ui/section';

const MOST_ROWS = 300;

/** The deck's measurements, shown in place of the inspector. */
export function DeckResults(): ReactNode {
  const measurements = useResults(({ run, stale }) => (stale ? undefined : run?.measurements));
  return (
    <>
      <Heading title="SPICE deck">
        It runs as you type, for as long as its .tran says. In a deck, M is milli and Meg is mega.
      </Heading>
      <Section title="Results of .meas and .op">
        {measurements?.size === 0 && <p className="text-xs text-muted">The deck asks for none.</p>}
        <dl className="grid grid-cols-[1fr_auto] gap-x-3 tabular-nums">
          {[...(measurements ?? [])].slice(0, MOST_ROWS).map(([name, value]) => (
            <div key={name} className="contents">
              <dt className="truncate">{name}</dt>
              <dd className="text-right font-semibold">
                {value === null ? 'not taken' : formatValue(value, '', 6)}
              </dd>
            </div>
          ))}
        </dl>
      </Section>
    </>
  );
}
