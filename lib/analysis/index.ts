export { prepare, type Job, type Prepared, type RunRequest } from './prepare';
export { resultsOf, type Results } from './results';
export { runJob, runProject, type ProjectRun } from './run';
export {
  chipTypesOf,
  deckDiagnostic,
  deckOf,
  operatingPointOf,
  prepareDeck,
  type PreparedDeck,
} from './deck';
