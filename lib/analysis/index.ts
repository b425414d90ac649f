export { prepare, type Job, type Prepared, type RunRequest } from './prepare';
export { resultsOf, runJob, runProject, type ProjectRun, type Results } from './run';
