import { attempt, type Runner } from '../../lib/analysis/batch';
import { jobOf, runWork } from '../../lib/analysis/runs';
import { Estimate, WARM_UP_SECONDS } from './estimate';
import { secondsFor } from './solve';

type RunShared = Parameters<typeof runWork.start>[0];

/** A runner that says so when a batch will take minutes. `workers` of its tasks run at once. */
export const timedRunner = (runner: Runner, workers: number): Runner => ({
  async run(work, shared, tasks, onResult) {
    const estimate = new Estimate(tasks.length === 1 ? 'the run' : `the ${tasks.length} runs`);
    const rounds = Math.ceil(tasks.length / workers);
    const ends: number[] = [];
    let hasTried = work.name !== runWork.name;

    function review(): void {
      // The first round also starts the workers, so the pace is taken after it where it can be.
      if (ends.length >= 2 * workers) {
        const pace = (estimate.elapsed - ends[workers - 1]) / (ends.length - workers);
        estimate.update(estimate.elapsed + pace * (tasks.length - ends.length));
      } else if (ends.length > 0) estimate.update(ends[0] * rounds);
      else if (hasTried) estimate.update(estimate.elapsed * rounds, 'at least');
      else if (estimate.elapsed > WARM_UP_SECONDS) {
        // A worker says nothing until its run ends, so this thread tries the start of one.
        hasTried = true;
        const { subject, request } = shared as RunShared;
        const tried = attempt(() => secondsFor(jobOf(subject, request, tasks[0] as string[]).job));
        if (tried.ok && tried.value) estimate.update(tried.value * rounds);
      }
    }

    const timer = setInterval(review, 1000);
    try {
      return await runner.run(work, shared, tasks, (result, index) => {
        ends.push(estimate.elapsed);
        onResult?.(result, index);
      });
    } finally {
      clearInterval(timer);
    }
  },
});
