import { Option } from 'commander';
import { ANALYSES, type Analysis } from '../../lib/analysis/report/analyses';
import { collect, readChoice, readWholeNumber, type FileOptions } from '../shared/options';
import { workersOption, type PoolOptions } from '../shared/pool';

export interface ReportOptions extends FileOptions, PoolOptions {
  readonly skip?: readonly Analysis[];
  readonly only?: readonly string[];
  readonly runs?: number;
  readonly seed?: number;
  readonly limit?: readonly string[];
  readonly points?: number;
}

const readList =
  <T>(read: (text: string) => T) =>
  (text: string, earlier: readonly T[] = []): T[] => [...earlier, ...text.split(',').map(read)];

export const reportOptions: readonly Option[] = [
  new Option('--skip <analyses>', `report: leave out some of ${ANALYSES.join(',')}`).argParser(
    readList(readChoice(ANALYSES)),
  ),
  new Option('--only <refs>', 'report: the faults of these parts alone').argParser(
    readList((ref) => ref.trim()),
  ),
  new Option('--runs <count>', 'report: how many tolerance runs').argParser(
    readWholeNumber(1, 100_000),
  ),
  new Option('--seed <number>', 'report: their seed').argParser(
    readWholeNumber(0, Number.MAX_SAFE_INTEGER),
  ),
  new Option('--limit <range>', 'report: what passes, led_current=78m..82m').argParser(collect),
  new Option('--points <count>', 'report: frequencies in a Bode plot').argParser(
    readWholeNumber(1, 1000),
  ),
  workersOption(),
];
