import { createLucideIcon } from 'lucide-react';

export const GroundIcon = createLucideIcon('ground', [
  ['path', { d: 'M12 3v9M4 12h16M7.5 16.5h9M11 21h2', key: 'ground' }],
]);

export const WireIcon = createLucideIcon('wire', [
  ['path', { d: 'M6 18h6V6h6', key: 'wire' }],
  ['circle', { cx: '4', cy: '18', r: '2', key: 'from' }],
  ['circle', { cx: '20', cy: '6', r: '2', key: 'to' }],
]);
