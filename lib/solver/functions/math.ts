import type { MathFunction } from '../language';

export const MATH: Record<MathFunction, (a: number, b: number) => number> = {
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: Math.pow,
  exp: Math.exp,
  ln: Math.log,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  floor: Math.floor,
};
