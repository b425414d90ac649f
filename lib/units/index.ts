export { formatValue } from './format';
export { parseValue, type ParsedValue } from './parse';
