export { fittingOf, NOT_IN_KICAD, type Doubt, type Fitting, type Packaging } from './fitting';
export {
  pinNumbersProblem,
  printPads,
  printPinNumbers,
  readPinNumbers,
  type Pads,
} from './pin-numbers';
export * from './pinouts';
export * from './sizes';
