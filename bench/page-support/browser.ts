import { chromium, type Browser, type Page } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium';
import { withServer } from '../../scripts/server';

/** Serves the built editor, and gives `use` a Chromium and the address. */
export const withEditor = (
  use: (browser: Browser, baseURL: string) => Promise<void>,
): Promise<void> =>
  withServer(async (address) => {
    const browser = await chromium.launch(launchOptions());
    await use(browser, address).finally(() => browser.close());
  });

/** The main thread's CPU milliseconds in script, and in all its work, for each frame of `action`. */
export async function costOfAFrame(
  page: Page,
  action: () => Promise<void>,
): Promise<{ script: number; total: number; frames: number }> {
  const client = await page.context().newCDPSession(page);
  await client.send('Performance.enable', { timeDomain: 'threadTicks' });
  const counter = await page.evaluateHandle(
    '(function count(c) { c.frames++; requestAnimationFrame(() => count(c)); return c; })({ frames: 0 })',
  );
  const read = async (): Promise<number[]> => {
    const { metrics } = await client.send('Performance.getMetrics');
    const seconds = (wanted: string): number =>
      metrics.find(({ name }) => name === wanted)?.value ?? NaN;
    return [
      seconds('ScriptDuration'),
      seconds('TaskDuration'),
      ((await counter.jsonValue()) as { frames: number }).frames,
    ];
  };
  const before = await read();
  await action();
  const [script, total, frames] = (await read()).map((value, i) => value - before[i]);
  await client.detach();
  return { script: (1000 * script) / frames, total: (1000 * total) / frames, frames };
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds: its start, its length and its CPU time. */
  ts: number;
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** CPU milliseconds, which a busy machine inflates far less than the time on the clock. */
export interface Effort {
  /** Of the main thread's longest task. */
  readonly longestTask: number;
  /** Of the main thread and the worker together, from the `performance.mark` "start", if any, to another. */
  upTo(mark: string): number;
}

export async function effortOf(
  browser: Browser,
  page: Page,
  action: () => Promise<void>,
): Promise<Effort> {
  await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
  await action();
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const tasksOn = (thread: RegExp): TraceEvent[] => {
    const ids = new Set(events.filter(({ args }) => thread.test(args?.name ?? '')).map(threadOf));
    return events.filter((event) => event.name.endsWith('::RunTask') && ids.has(threadOf(event)));
  };
  const cpu = ({ tdur = 0 }: TraceEvent): number => tdur / 1000;
  const timeOf = (mark: string): number | undefined => events.find(({ name }) => name === mark)?.ts;
  return {
    longestTask: tasksOn(/^CrRendererMain/).reduce((most, task) => Math.max(most, cpu(task)), 0),
    upTo(mark) {
      const [from = 0, to = NaN] = [timeOf('start'), timeOf(mark)];
      return tasksOn(/^(CrRendererMain|DedicatedWorker)/)
        .filter(({ ts, dur = 0 }) => ts + dur >= from && ts <= to)
        .reduce((sum, task) => sum + cpu(task), 0);
    },
  };
}
