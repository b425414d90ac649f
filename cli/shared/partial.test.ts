import { expect, test } from 'vitest';
import { inlineRunner, type Runner } from '../../lib/analysis/batch';
import { runSweep, type SweepReport } from '../../lib/analysis/sweep';
import { ReportSoFar } from './partial';

test('a large batch that is stopped between two reports keeps every run that has ended', async () => {
  const stopsEarly: Runner = {
    async run(work, shared, tasks, onResult) {
      await inlineRunner.run(work, shared, tasks.slice(0, 27), onResult);
      throw new Error('Stopped.');
    },
  };
  const subject = { deck: 'Load\nV1 in 0 1\nR1 in 0 1k\n.tran 1u 10u\n', files: new Map() };
  const soFar = new ReportSoFar<SweepReport>();
  await expect(
    runSweep(subject, { vary: ['V1=1..500:500'] }, soFar.follow(stopsEarly), soFar.progress),
  ).rejects.toThrow('Stopped.');
  expect(soFar.take()?.points.map(({ set }) => set.V1)).toEqual(
    Array.from({ length: 27 }, (_, k) => k + 1),
  );
});
