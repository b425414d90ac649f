export * from './options';
export * from './results';
export * from './solver-error';
export * from './switching-events';
