import type { PackageName } from './footprints';

/** How one kind of part is bonded out in some packages. Of several that fit, the first counts. */
export interface Pinout {
  readonly in: readonly PackageName[];
  /** As the field Pin numbers takes them. Absent: the numbers on the symbol. */
  readonly pads?: string;
  /** It holds only for these part numbers. */
  readonly partNumber?: RegExp;
  /** Where the package does not settle the pinout, how parts in it differ. `pads` is then the usual one. */
  readonly varies?: string;
}

// The source is KiCad's symbol library: the pins of the real parts that it puts in each footprint.

export const MOSFET_PINOUTS: readonly Pinout[] = [
  { in: ['TO-220', 'TO-252, tab 2', 'SOT-223, tab 2', 'SOT-89'], pads: 'G=1 D=2 S=3' },
  { in: ['TO-252, tab 4', 'SOT-223, tab 4'], pads: 'G=1 D=2,4 S=3' },
  { in: ['SOT-23', 'TOLL'], pads: 'G=1 D=3 S=2' },
  { in: ['SO-8'], pads: 'G=4 D=5-8 S=1-3' },
  // This P-channel part has its source on the exposed pad.
  { in: ['power SO-8'], partNumber: /^CSD25402/i, pads: 'G=4 D=1-3 S=5' },
  { in: ['power SO-8'], pads: 'G=4 D=5 S=1-3' },
  { in: ['VSONP-8'], pads: 'G=2 D=3 S=1' },
  { in: ['DirectFET'], pads: 'G=2 D=1 S=3' },
  { in: ['DFN-8'], pads: 'G=4 D=5-9 S=1-3' },
  { in: ['TO-247-4'], pads: 'G=4 D=1 S=2,3' },
  { in: ['TO-263-7'], pads: 'G=1 D=4 S=2,3,5-7' },
  { in: ['SOT-23-6'], pads: 'G=3 D=1,2,5,6 S=4' },
  { in: ['SOT-363'], pads: 'G=3 D=1,2,5,6 S=4', varies: 'most parts in it are two MOSFETs' },
  { in: ['MSOP-8'], pads: 'G=4 D=5-8 S=1-3', varies: 'some have a drain on pad 1' },
  { in: ['DFN-6'], pads: 'G=3 D=1,2,5-7 S=4', varies: 'many have two exposed pads' },
  { in: ['TO-92'], partNumber: /^2N7000/i, pads: 'G=2 D=3 S=1' },
  { in: ['TO-92'], partNumber: /^BS170(?!F)/i, pads: 'G=2 D=1 S=3' },
  { in: ['TO-92'], pads: 'G=2 D=3 S=1', varies: 'a 2N7000 and a BS170 are mirror images' },
];

const DUAL = 'a dual diode may share its anodes instead, or be two in series';
const COMMON_ANODE = /^(BAT54A|BAW56|BAS[47]0-06)/i;
const TAB_CATHODE = 'pad 1 is a second anode, the cathode, or open';

export const DIODE_PINOUTS: readonly Pinout[] = [
  { in: ['two-lead diode'], pads: 'A=2 K=1' },
  { in: ['SOT-23'], partNumber: COMMON_ANODE, pads: 'A=3 K=1' },
  { in: ['SOT-23'], pads: 'A=1 K=3' },
  { in: ['TO-277'], pads: 'A=1,2 K=3' },
  { in: ['TO-220'], pads: 'A=1,3 K=2', varies: DUAL },
  { in: ['SOT-223, tab 2'], pads: 'A=1 K=2', varies: DUAL },
  { in: ['SOT-223, tab 4'], pads: 'A=1 K=4', varies: DUAL },
  { in: ['TO-252, tab 2'], pads: 'A=3 K=2', varies: TAB_CATHODE },
  { in: ['TO-252, tab 4'], pads: 'A=3 K=2,4', varies: TAB_CATHODE },
];

export const BIPOLAR_PINOUTS: readonly Pinout[] = [
  { in: ['TO-220'], partNumber: /^2SC1945/i, pads: 'B=1 C=3 E=2' },
  { in: ['TO-220', 'TO-252, tab 2', 'SOT-223, tab 2', 'SOT-89'], pads: 'B=1 C=2 E=3' },
  { in: ['TO-252, tab 4', 'SOT-223, tab 4'], pads: 'B=1 C=2,4 E=3' },
  { in: ['SOT-23'], pads: 'B=1 C=3 E=2' },
  { in: ['TO-126'], pads: 'B=3 C=2 E=1', varies: 'an MJE13003 has its base on pad 1' },
  { in: ['TO-92'], pads: 'B=2 C=3 E=1', varies: 'a 2N3904 and a BC547 are mirror images' },
];

export const BRIDGE_PINOUTS: readonly Pinout[] = [
  { in: ['GBU bridge'], pads: '+=1 AC1=2 AC2=3 -=4' },
  { in: ['DIP bridge'], pads: '+=1 AC1=3 AC2=4 -=2' },
  { in: ['round or square bridge'], pads: '+=1 AC1=2 AC2=4 -=3' },
  { in: ['TO-269AA'], pads: '+=3 AC1=1 AC2=2 -=4' },
  { in: ['flat bridge'], pads: '+=4 AC1=2 AC2=3 -=1', varies: 'some have + on pad 3' },
  {
    in: ['other in-line bridge'],
    pads: '+=1 AC1=2 AC2=3 -=4',
    varies: 'makers count from either end',
  },
  {
    in: ['other dual-in-line bridge', 'DIP-4'],
    pads: '+=1 AC1=3 AC2=4 -=2',
    varies: 'makers count from different corners',
  },
];

export const OPTOCOUPLER_PINOUTS: readonly Pinout[] = [
  { in: ['DIP-4'], pads: 'A=1 K=2 E=3 C=4' },
  { in: ['DIP-6'], pads: 'A=1 K=2 E=4 C=5' },
  { in: ['SO-6 with four leads'], pads: 'A=1 K=3 E=4 C=6' },
];

const MIRRORED = 'a TL431 and a TL432 differ in it, and so do makers';

export const SHUNT_REFERENCE_PINOUTS: readonly Pinout[] = [
  { in: ['TO-92', 'TO-252, tab 2'], pads: 'REF=1 A=2 K=3' },
  { in: ['SO-8'], pads: 'REF=8 A=2,3,6,7 K=1' },
  { in: ['DIP-8', 'MSOP-8'], pads: 'REF=8 A=6 K=1' },
  { in: ['SOT-363'], pads: 'REF=3 A=6 K=1' },
  { in: ['SOT-23'], partNumber: /^TL431\w*DBZ/i, pads: 'REF=2 A=3 K=1' },
  { in: ['SOT-23'], partNumber: /^TL432\w*DBZ/i, pads: 'REF=1 A=3 K=2' },
  { in: ['SOT-23'], partNumber: /432/, pads: 'REF=1 A=3 K=2', varies: MIRRORED },
  { in: ['SOT-23'], pads: 'REF=2 A=3 K=1', varies: MIRRORED },
  { in: ['SOT-23-5'], partNumber: /432/, pads: 'REF=5 A=2 K=4', varies: MIRRORED },
  { in: ['SOT-23-5'], pads: 'REF=4 A=5 K=3', varies: MIRRORED },
  { in: ['SOT-89'], partNumber: /432/, pads: 'REF=3 A=2 K=1', varies: MIRRORED },
  { in: ['SOT-89'], pads: 'REF=1 A=2 K=3', varies: MIRRORED },
];

/** For a part whose symbol is numbered as these packages are. */
export const asDrawnIn = (...packages: PackageName[]): readonly Pinout[] => [{ in: packages }];
