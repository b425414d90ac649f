import { expect, test } from 'vitest';
import { inlineRunner, type Work } from '../../analysis/batch';
import { Cancelled, Pool, type Spawn } from './pool';
import { serve } from './serve';

const FATAL = 13;

function bench() {
  const counts = { started: 0, spawned: 0, stopped: 0 };
  const scaled: Work<{ by: number }, number, number> = {
    name: 'scaled',
    start({ by }) {
      counts.started++;
      return (value) => {
        if (value < 0) throw new Error('Negative.');
        return by * value;
      };
    },
  };
  // A larger task answers sooner, so that answers come out of order.
  const spawn: Spawn = (onAnswer, onCrash) => {
    counts.spawned++;
    const answer = serve([scaled]);
    return {
      send: (message) =>
        setTimeout(
          () =>
            message.task === FATAL
              ? onCrash('out of memory.')
              : onAnswer(answer(structuredClone(message))),
          20 - 3 * Math.abs(Number(message.task)),
        ),
      stop: () => counts.stopped++,
    };
  };
  return { counts, scaled, spawn };
}

test.each([1, 2, 8])('%i workers give the results of one thread, in order', async (size) => {
  const { scaled, spawn } = bench();
  const tasks = [1, 2, -3, 4];
  const seen: number[] = [];
  const results = await new Pool(spawn, size).run(scaled, { by: 10 }, tasks, (_, k) =>
    seen.push(k),
  );
  expect(results).toEqual([
    { ok: true, value: 10 },
    { ok: true, value: 20 },
    { ok: false, error: 'Negative.' },
    { ok: true, value: 40 },
  ]);
  expect(await inlineRunner.run(scaled, { by: 10 }, tasks)).toEqual(results);
  expect(seen.toSorted()).toEqual([0, 1, 2, 3]);
});

test('a worker starts a work once for each shared input', async () => {
  const { counts, scaled, spawn } = bench();
  const pool = new Pool(spawn, 2);
  const shared = { by: 2 };
  await pool.run(scaled, shared, [1, 2, 3]);
  await pool.run(scaled, shared, [4, 5, 6]);
  expect(counts).toMatchObject({ spawned: 2, started: 2 });
  expect(await pool.run(scaled, { by: 3 }, [1])).toEqual([{ ok: true, value: 3 }]);
});

test('a worker that dies fails its own task and is replaced', async () => {
  const { scaled, spawn } = bench();
  expect(await new Pool(spawn, 1).run(scaled, { by: 2 }, [FATAL, 4])).toEqual([
    { ok: false, error: 'The worker stopped: out of memory.' },
    { ok: true, value: 8 },
  ]);
});

test('closing stops the workers and cancels the batch', async () => {
  const { counts, scaled, spawn } = bench();
  const pool = new Pool(spawn, 2);
  const batch = pool.run(scaled, { by: 2 }, [1, 2, 3, 4]);
  pool.close();
  await expect(batch).rejects.toBeInstanceOf(Cancelled);
  await expect(pool.run(scaled, { by: 2 }, [1])).rejects.toBeInstanceOf(Cancelled);
  expect(counts.stopped).toBe(2);
});
