export {
  changedParts,
  describeAlternatives,
  designOfProject,
  designSupply,
  type Design,
  type Refusal,
} from './design';
export {
  CONTROLLERS,
  readSpecification,
  withPin,
  type Controller,
  type Problem,
  type Specification,
} from './specification';
export { describeStep, sectionsOf, worksheetTables, type Measured } from './tables';
export { describeOrder, type VoltsPerTurn } from './volts-per-turn';
export type { Step } from './worksheet';
