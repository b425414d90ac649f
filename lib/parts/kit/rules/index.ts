export type * from '../definition/findings';
export * from './feed';
export * from './finding';
export * from './operating';
export * from './pins';
export * from './power-stage';
export * from './strings';
