import { expect, test } from 'vitest';
import { runNgspice } from '../testing/ngspice';
import { expectClose, runDeck } from '../testing/run';

const at = (time: string, ...signals: string[]) =>
  signals
    .map((signal) => `.meas tran ${signal.replace(/\W/g, '')}_${time} find ${signal} at=${time}`)
    .join('\n');

const NPN = `IS=14.34f XTI=3 EG=1.11 VAF=74.03 BF=255.9 NE=1.307 ISE=14.34f IKF=.2847 XTB=1.5 BR=6.092 RC=1
+ CJC=7.306p MJC=.3416 VJC=.75 FC=.5 CJE=22.01p MJE=.377 VJE=.75 TR=46.91n TF=411.1p ITF=.6 VTF=1.7 XTF=3 RB=10`;

/** Both simulators run the same text. */
const DECKS: Record<string, string> = {
  'pulse defaults': `V1 a 0 PULSE(0 1)
V2 b 0 PULSE(0 1 0 5u 5u 0 10u)
V3 c 0 PULSE(0 1 0 1u 1u 3u 10u 2)
V4 d 0 PULSE(0 1 -2u 0 0 3u 10u)
V5 e 0 DC 7 PULSE(2 1 5u 4u 4u 4u 10u) AC 1
.tran 1u 100u 0 10n
${[...'abcde'].map((n) => `.meas tran m${n} avg v(${n})`).join('\n')}`,
  'other waveforms': `V1 a 0 SIN(1 2 10k 20u 5k 30)
V2 b 0 EXP(1 4 10u 15u 60u 20u)
V3 c 0 PWL(0 0 10u 1 20u 3 30u 1) r=10u td=5u
V4 d 0 SFFM(3 1 50k 2 5k)
V5 e 0 SIN(2 1)
.tran 0.1u 100u 0 10n
${at('10u', 'v(a)', 'v(c)')}
${at('77u', 'v(a)', 'v(b)', 'v(c)', 'v(d)', 'v(e)')}`,
  'controlled sources': `V1 in 0 PWL(0 1 1m 3)
R1 in m 1k
VM m 0 0
E1 e 0 in m 2.5
G1 0 g in 0 1m
RG g 0 2k
F1 f 0 VM 3
RF f 0 1k
H1 h 0 VM 500
E2 p 0 POLY(2) in 0 e 0 1 2 3 4 5 6 7 8
F2 0 q POLY(1) VM 1m 2 300
RQ q 0 1k
E3 t 0 TABLE {v(in)*2} = (0,0) (1,5) (10,8)
G3 0 u VALUE={v(in)*i(VM)}
RU u 0 1k
.tran 1u 1m
${at('500u', 'v(e)', 'v(g)', 'v(f)', 'v(h)', 'v(p)', 'v(q)', 'v(t)', 'v(u)', 'i(V1)')}`,
  formulas: `.param k=3 j={-k**2} n={2**3**2}
.func twice(x) {2*x}
V1 x 0 SIN(0.3 2 1k)
B1 a 0 V=abs(v(x))+min(v(x),0.5)*twice(k)+j
B2 b 0 V=v(x)>1 && time>100u ? n : uramp(v(x))
B3 c 0 V=exp(v(x))+tanh(v(x))+sqrt(3+v(x))+ln(3+v(x))+log10(3+v(x))+atan(v(x))
B4 d 0 V=v(x)^3+pwr(v(x),2)+sgn(v(x))+floor(v(x))
B5 e 0 V=pwl(v(x),-1,0,0,1,1,4)+sin(2*pi*3k*time+1)
.tran 1u 1m 0 0.1u
${['50u', '250u', '700u'].map((t) => at(t, 'v(a)', 'v(b)', 'v(c)', 'v(d)', 'v(e)')).join('\n')}`,
  '.ic without uic': `V1 in 0 5
R1 in a 1k
C1 a 0 1u IC=4
R2 in b 1k
C2 b 0 1u IC=4
.ic v(a)=1
.tran 1u 2m
${at('1m', 'v(a)', 'v(b)')}`,
  '.ic with uic': `V1 in 0 5
R1 in a 1k
C1 a 0 1u IC=4
R2 in b 1k
C2 b c 1u
R3 c 0 1k
.ic v(a)=1 v(b)=3 v(c)=1
.tran 1u 2m uic
${at('1m', 'v(a)', 'v(b)')}`,
  'subcircuit parameters': `.param r=1k gain=2
.global vdd
.subckt leg a b r=5k
.param half={r/2}
R1 a m {half}
R2 m b {half*gain}
.ends
.subckt pair out params: r=3k
X1 vdd out leg r={r*2}
X2 out 0 leg
.ends
V1 vdd 0 10
XA a pair
XB b pair r=1k
.if (gain > 1)
R1 b 0 1k
.else
R1 b 0 1
.endif
.tran 1u 10u
${at('5u', 'v(a)', 'v(b)', 'v(xa.x1.m)')}`,
  temperature: `.temp 85
I1 0 a 1m
R1 a 0 1k TC1=3m TC2=10u
I2 0 b 1m
D1 b 0 DM area=2
I3 0 c 1m
R3 c 0 1k RM m=2 dtemp=10
I4 d 0 5m
D4 d 0 DZ
.model RM R(TC1=2m)
.model DM D(IS=2n N=1.7 RS=3 EG=0.9 XTI=2)
.model DZ D(IS=1p BV=5.1 IBV=2m RS=4)
.tran 1u 10u
${at('5u', 'v(a)', 'v(b)', 'v(c)', 'v(d)')}`,
  'a switch with hysteresis': `V1 c 0 PWL(0 2.5 1m 5 2m 0 3m 5)
V2 in 0 1
S1 in a c 0 SM
R1 a 0 9
S2 in b c 0 SM ON
R2 b 0 9
.model SM SW(VT=2.5 VH=1)
.tran 1u 3m 0 0.1u
.meas tran ma avg v(a)
.meas tran mb avg v(b)`,
  'reverse recovery': `V1 in 0 PULSE(5 -10 100n 5n 5n 400n 1u)
R1 in a 100
D1 a 0 DM
.model DM D(IS=2.7n N=1.8 RS=0.56 IKF=44m CJO=40p M=0.33 VJ=0.5 ISR=1.5n NR=2 BV=100 IBV=100u TT=50n)
.tran 1n 1u 0 0.1n
.meas tran trr trig v(in) val=0 fall=1 targ v(a) val=-5 fall=1
.meas tran peak max i(V1)
${at('50n', 'v(a)')}`,
  'a bipolar switch and amplifier': `.temp 50
VCC vcc 0 12
VIN in 0 PULSE(0 5 100n 10n 10n 1u 4u)
RB in b 4.7k
RC vcc c 1k
Q1 c b 0 QN
R1 vcc pb 22k
R2 pb 0 100k
RE vcc pe 470
RL pc 0 1k
Q2 pc pb pe QP 2
.model QN NPN(${NPN})
.model QP PNP(${NPN} RBM=2 IRB=1m RE=0.2)
.tran 1n 3u 0 0.5n
.meas tran ton trig v(in) val=2.5 rise=1 targ v(c) val=6 fall=1
.meas tran toff trig v(in) val=2.5 fall=1 targ v(c) val=6 rise=1
${at('1u', 'v(c)', 'v(b)', 'v(pc)')}`,
  'a CMOS inverter and follower': `.temp 60
VDD vdd 0 5
VIN in 0 PULSE(0 5 10n 5n 5n 40n 100n)
RG in g 5k
M1 out g 0 0 MN W=40u L=2u
M2 out g vdd vdd MP W=80u L=2u
CL out 0 1p
M3 vdd vdd s 0 MN W=10u L=2u
RS s 0 10k
.model MN NMOS(VTO=0.8 KP=60u GAMMA=0.5 PHI=0.7 LAMBDA=0.03 TOX=20n CGSO=0.3n CGDO=0.3n CBD=0.2p RD=20 LD=0.1u)
.model MP PMOS(VTO=-0.9 UO=200 LAMBDA=0.05 TOX=20n RS=30)
.tran 0.1n 100n 0 0.01n
.meas tran tfall trig v(in) val=2.5 rise=1 targ v(out) val=2.5 fall=1
.meas tran trise trig v(in) val=2.5 fall=1 targ v(out) val=2.5 rise=1
${at('30n', 'v(s)')}`,
  measurements: `V1 a 0 SIN(1 2 1k)
R1 a b 1k
C1 b 0 100n
.tran 1u 5m 1m 0.2u
.meas tran whole rms v(b)
.meas tran area integ v(b) from=1.2m to=2m
.meas tran second when v(b)=2 rise=2
.meas tran last when v(b)=2 fall=last
.meas tran late when v(b)=2 cross=1 td=3.3m
.meas tran meet when v(a)=v(b) cross=2
.meas tran other find v(a) when v(b)=0 fall=1
.meas tran since trig at=1m targ v(b) val=0 rise=1
.meas tran ratio param='area/whole+second'
.meas tran power avg par('v(a)*i(V1)')`,
};

test.each(Object.entries(DECKS))('%s', (name, body) => {
  const deck = `${name.replace('.', '')}\n${body}\n.options reltol=1e-5\n.end\n`;
  const theirs = runNgspice(deck);
  expect(Object.keys(theirs)).toHaveLength(body.match(/^\.meas/gm)!.length);
  expectClose(runDeck(deck), theirs, 3e-3);
});
