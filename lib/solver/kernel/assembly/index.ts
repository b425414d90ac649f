// The inner loops of the piecewise-linear engine, in AssemblyScript. `../index.ts` types them.
export { allocate, allocated, release } from './arena';
export { carry, derivative } from './carry';
export { addScaled, hash, solve } from './dense';
export { accumulate, isStraight, project, survey } from './forecast';
export { pack, product } from './packed';
export { configure } from './sizes';
export { newDynamics } from './dynamics';
export { softenKicks } from './kicks';
export { attachLedger } from './ledger';
export { attach, march } from './march';
export { newTopology } from './topology';
export { trace } from './trace';
