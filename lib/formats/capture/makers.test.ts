// The same two signals, written out in the layout of each maker's files.
import { expect, test } from 'vitest';
import { channels } from './testing/channels';

const times = [-0.002, 0, 0.002];
const volts = { name: 'CH1', unit: 'V', times, values: [1.5, -2, 4] };
const amperes = { name: 'CH2', unit: 'A', times, values: [0.08, 0.04, 0.06] };
const ONE = '-2.0e-03,1.5\n0.0e+00,-2\n2.0e-03,4';
const BOTH = '-2.0e-03,1.5,0.08\n0.0e+00,-2,0.04\n2.0e-03,4,0.06';

test.each([
  [
    'Rigol DS1000Z, DS2000 and DS4000',
    `X,CH1,CH2,Start,Increment,
     Sequence,Volt,Ampere,-2.000000e-03,2.000000e-03
     0,1.50e+00,8.00e-02,
     1,-2.00e+00,4.00e-02,
     2,4.00e+00,6.00e-02,`,
    [volts, amperes],
  ],
  ['Rigol DS1000E', `X,CH1,\nSecond,Volt,\n${ONE}`, [volts]],
  ['Rigol DS1000B', `,CH1,CH2\nSecond,Volt,Ampere\n${BOTH}`, [volts, amperes]],
  [
    'Rigol MSO5000 and DHO',
    'CH1V,CH2A,t0 =-2.000000e-03, tInc = 2.000000e-03,\n1.5,0.08,,\n-2,0.04,,\n4,0.06,,',
    [
      { ...volts, name: 'CH1V' },
      { ...amperes, name: 'CH2A' },
    ],
  ],
  [
    'Siglent SDS1000X-E, whose horizontal unit is not that of its times',
    `Record Length,Analog:3
     Sample Interval,CH1:0.002 CH2:0.002
     Vertical Units,CH1:V CH2:A,,
     Vertical Scale,CH1:1.00 CH2:0.02,,
     Horizontal Units,us,,,
     Horizontal Scale,500.0000000000,,,
     Model Number,SDS1202X-E,,,
     Source,CH1,CH2
     Second,Volt,Volt
     ${BOTH}`,
    [volts, amperes],
  ],
  [
    'Siglent SDS800X HD',
    `Record Length,Analog:3
     Sample Interval,2.000000E-03
     Vertical Units,V,
     Vertical Scale,+2.000000E+00
     Vertical Offset,+0.000000E+00
     Horizontal Units,s
     Horizontal Scale,+5.000000E-04
     Source,CH1
     Second,Value
     ${ONE}`,
    [volts],
  ],
  [
    'Tektronix TDS and TBS, with the channels side by side',
    `Record Length,3.0e+00,,-0.002,1.5,,Record Length,3.0e+00,,-0.002,0.08,
     Source,CH1,,0.000,-2,,Source,CH2,,0.000,0.04,
     Vertical Units,V,,0.002,4,,Vertical Units,A,,0.002,0.06,`,
    [volts, amperes],
  ],
  [
    'Tektronix MSO3000 and MDO',
    `Model,MSO3012
     Firmware Version,2.40

     Waveform Type,ANALOG,
     Horizontal Units,s,s
     Sample Interval,0.002,0.002
     Record Length,3,3
     Gating,0.0% to 100.0%,
     Probe Attenuation,10,1
     Vertical Units,V,A
     Vertical Scale,1,0.02
     ,,
     Label,,
     TIME,CH1,CH2
     ${BOTH}`,
    [volts, amperes],
  ],
  [
    'Tektronix 4, 5 and 6 Series',
    `Model,MSO54
     Channel,CH1,,Channel,CH2
     Horizontal Units,s,,Horizontal Units,s
     Sample Interval,2.0e-03,,Sample Interval,2.0e-03
     Vertical Units,V,,Vertical Units,A

     Labels,,
     TIME,CH1,CH2
     ${BOTH}`,
    [volts, amperes],
  ],
  [
    'Keysight InfiniiVision, whose first and last rows may have no values',
    `x-axis,1,2\nsecond,Volt,Ampere\n-4.000E-03,,\n${BOTH}\n+4.000E-03,,`,
    [volts, amperes],
  ],
  ...[ONE, '1.5\n-2\n4'].map((samples): [string, string, object[]] => [
    `Keysight Infiniium, ${samples === ONE ? 'with times' : 'with values alone'}`,
    `Revision:,0
     Type:,interpolation
     Start:,0
     Points:,3
     XDispOrg:,-5.0E-03
     XInc:,2.0E-03
     XOrg:,-2.0E-03
     XUnits:,second
     YUnits:,Volt
     Time:,10:15:00
     Data:
     ${samples}`,
    [volts],
  ]),
  [
    'PicoScope, with decimal commas',
    'Zeit;Kanal A;Kanal B\n(ms);(V);(mA)\n\n-2,00;1,50;80,0\n0,00;-2,00;40,0\n2,00;4,00;60,0',
    [
      { ...volts, name: 'Kanal A' },
      { ...amperes, name: 'Kanal B' },
    ],
  ],
  [
    'PicoScope, with two waveforms of its buffer',
    'Time,Channel A\n(s),(V)\n\n$\nTime,Channel A\n(s),(V)\n\n$'.replaceAll('$', ONE),
    [1, 2].map((segment) => ({ ...volts, name: `Channel A, segment ${segment}` })),
  ],
])('%s', (_, text, expected) => {
  expect(channels(text.replace(/\n */g, '\r\n'))).toEqual(expected);
});
