import { tryFaults, type FaultReport, type FaultsRequest } from '../../lib/analysis/faults';
import { describeFault, faultSummary, faultTable } from '../../lib/formats/sign-off/faults';
import { batchCommand, runBatch, type BatchOptions } from '../shared/batch';
import { drawingOf, openInput } from '../shared/input';
import { readDuration, requestOf } from '../shared/options';
import { printLine, printTable } from '../shared/print';

type FaultsOptions = BatchOptions & Pick<FaultsRequest, 'only' | 'powerUp' | 'at' | 'watch'>;

function print({ rows }: FaultReport): void {
  printTable(
    ['Fault', 'Verdict', 'Protection', 'Findings'],
    rows.map((row) => {
      const { hazards, protection, overstress, dropouts, deviations } = describeFault(row);
      const findings = [hazards, row.error, overstress, dropouts && `dropped out: ${dropouts}`];
      if (row.outcome === 'degraded') findings.push(deviations);
      return [row.fault, row.verdict, protection, findings.filter(Boolean).join('; ')];
    }),
  );
  printLine(
    rows.length > 0 ? `${rows.length} faults: ${faultSummary(rows)}.` : 'No part can fail.',
  );
}

function faults(path: string, options: FaultsOptions): Promise<void> {
  const schematic = drawingOf(openInput(path));
  const { only, powerUp, at, watch } = options;
  const request = { ...requestOf(options), only, powerUp, at, watch };
  return runBatch<FaultReport>(options, {
    title: 'Faults',
    run: (runner, progress) => tryFaults(schematic, request, runner, progress),
    table: ({ rows }) => faultTable(rows),
    print,
  });
}

export const command = batchCommand('faults', 'try every single fault of a project')
  .option(
    '--only <refs>',
    'the faults of these parts alone: DS2,U1',
    (text, earlier?: string[]) => [...(earlier ?? []), ...text.split(',').map((ref) => ref.trim())],
  )
  .option('--power-up', 'also try each fault present from the start')
  .option('--at <time>', 'when each fault comes (default: once settled)', readDuration)
  .option('--watch <time>', 'how long to follow it (default: until certain)', readDuration)
  .action(faults);
