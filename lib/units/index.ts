export { formatShare, formatValue } from './format';
export { parseValue } from './parse';
export { preferredValue, type Series } from './series';
export { doubtAbout } from './plausible';
