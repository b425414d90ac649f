export * from './circuit';
export * from './condition';
export * from './signal';
export * from './types';
