// The kernel holds the inner loops of the piecewise-linear engine, in AssemblyScript. `../index.ts`
// declares these exports for TypeScript.
export { allocate, allocated, release } from './arena';
export { propagate, derivative } from './propagate';
export { addScaled, hash, solve } from './dense';
export { accumulateError, isStraight, project, trackGuardExtremes } from './forecast';
export { pack, product } from './packed';
export { configure } from './sizes';
export { newDynamics } from './dynamics';
export { softenKicks } from './kicks';
export { attachEnergyAudit } from './energy-audit';
export { attach, checkGuards, integrateToEvent, keepSettledState } from './integrate';
export { newTopology } from './topology';
export { startTracing, stopTracing } from './trace';
