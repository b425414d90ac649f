import type { Progress, Runner } from '../../lib/analysis/batch';

/** Follows an analysis, so that its report can be had with every run that has ended so far. */
export class ReportSoFar<Report> {
  private report: Report | undefined;
  private isBehind = false;
  private catchUp = (): void => {};

  readonly progress: Progress<Report> = (report) => {
    this.report = report;
    this.isBehind = false;
  };

  follow(runner: Runner): Runner {
    return {
      run: (work, shared, tasks, onResult) =>
        runner.run(work, shared, tasks, (result, index) => {
          this.isBehind = true;
          onResult?.(result, index);
          // A large batch reports only every so many results. The last result, given again,
          // changes no row and brings the next report on.
          this.catchUp = () => {
            for (let k = 0; this.isBehind && k < tasks.length; k++) onResult?.(result, index);
          };
        }),
    };
  }

  take(): Report | undefined {
    this.catchUp();
    return this.report;
  }
}
