export * from './language';
export type { Observer } from './observe/observer';
export * from './run';
export * from './simulation';
export * from './sweeps';
export * from './settled-start';
export * from './finish';
export { withSharedMemory } from './kernel/memories';
