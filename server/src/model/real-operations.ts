// The operations on real numbers: UPPAAL's built-in functions, which are those of C, and the operators.
import jStat from 'jstat';
import type { Comparison } from './comparison.js';

export interface RealFunction {
    readonly parameters: readonly string[];
    readonly result: 'double' | 'int' | 'bool';
    /** A phrase for the user, about the parameters by their names. */
    readonly meaning: string;
}

export interface PureFunction extends RealFunction {
    readonly apply: (...operands: number[]) => number;
}

function pure(
    parameters: string,
    meaning: string,
    apply: PureFunction['apply'],
    result: RealFunction['result'] = 'double'
): PureFunction {
    return { parameters: parameters.split(' '), result, meaning, apply };
}

function random(parameters: string, meaning: string): RealFunction {
    return { parameters: parameters.split(' '), result: 'double', meaning };
}

const SMALLEST_NORMAL = 2 ** -1022;

function hasSignBit(x: number): boolean {
    return x < 0 || Object.is(x, -0);
}

function nextAfter(from: number, to: number): number {
    if (from === to || Number.isNaN(from + to)) {
        return from === to ? to : NaN;
    }
    if (from === 0) {
        return Math.sign(to) * Number.MIN_VALUE;
    }
    const number = Float64Array.of(from);
    new BigInt64Array(number.buffer)[0] += from < to === from > 0 ? 1n : -1n;
    return number[0];
}

function exponentOf(x: number): number {
    const estimate = Math.floor(Math.log2(Math.abs(x)));
    // Just below a power of two, the logarithm rounds up.
    return 2 ** estimate > Math.abs(x) ? estimate - 1 : estimate;
}

export const PURE_FUNCTIONS = {
    fabs: pure('x', 'the absolute value of x', Math.abs),
    fmod: pure('x y', 'the remainder of x / y, with the sign of x', (x, y) => x % y),
    fma: pure('x y z', 'x * y + z', (x, y, z) => x * y + z),
    fmax: pure('x y', 'the larger of x and y', Math.max),
    fmin: pure('x y', 'the smaller of x and y', Math.min),
    fdim: pure('x y', 'x - y, or 0 if that is negative', (x, y) => Math.max(0, x - y)),
    exp: pure('x', 'e to the power of x', Math.exp),
    exp2: pure('x', '2 to the power of x', x => 2 ** x),
    expm1: pure('x', 'exp(x) - 1', Math.expm1),
    ln: pure('x', 'the natural logarithm of x', Math.log),
    log: pure('x', 'the logarithm of x to base 10 (the natural one is ln)', Math.log10),
    log10: pure('x', 'the logarithm of x to base 10', Math.log10),
    log2: pure('x', 'the logarithm of x to base 2', Math.log2),
    log1p: pure('x', 'ln(1 + x)', Math.log1p),
    pow: pure('x y', 'x to the power of y', Math.pow),
    sqrt: pure('x', 'the square root of x', Math.sqrt),
    cbrt: pure('x', 'the cube root of x', Math.cbrt),
    hypot: pure('x y', 'sqrt(x * x + y * y)', Math.hypot),
    sin: pure('x', 'the sine of x radians', Math.sin),
    cos: pure('x', 'the cosine of x radians', Math.cos),
    tan: pure('x', 'the tangent of x radians', Math.tan),
    asin: pure('x', 'the angle whose sine is x, in radians', Math.asin),
    acos: pure('x', 'the angle whose cosine is x, in radians', Math.acos),
    atan: pure('x', 'the angle whose tangent is x, in radians', Math.atan),
    atan2: pure('y x', 'the angle of the point (x, y), in radians', Math.atan2),
    sinh: pure('x', 'the hyperbolic sine of x', Math.sinh),
    cosh: pure('x', 'the hyperbolic cosine of x', Math.cosh),
    tanh: pure('x', 'the hyperbolic tangent of x', Math.tanh),
    asinh: pure('x', 'the inverse hyperbolic sine of x', Math.asinh),
    acosh: pure('x', 'the inverse hyperbolic cosine of x', Math.acosh),
    atanh: pure('x', 'the inverse hyperbolic tangent of x', Math.atanh),
    erf: pure('x', "Gauss's error function at x", x => jStat.erf(x)),
    erfc: pure('x', '1 - erf(x)', x => jStat.erfc(x)),
    tgamma: pure('x', 'the gamma function at x', x => jStat.gammafn(x)),
    lgamma: pure('x', 'the natural logarithm of the gamma function at x', x => jStat.gammaln(x)),
    ceil: pure('x', 'x rounded up', Math.ceil),
    floor: pure('x', 'x rounded down', Math.floor),
    trunc: pure('x', 'x rounded toward 0', Math.trunc),
    round: pure(
        'x',
        'x rounded to the nearest whole number, halves away from 0',
        x => Math.sign(x) * Math.round(Math.abs(x))
    ),
    fint: pure('x', 'x rounded toward 0, as an integer', Math.trunc, 'int'),
    ldexp: pure('x n', 'x times 2 to the power of n', (x, n) => x * 2 ** n),
    ilogb: pure('x', 'the binary exponent of x, as an integer', exponentOf, 'int'),
    logb: pure('x', 'the binary exponent of x', exponentOf),
    nextafter: pure('x y', 'the neighbour of x among the doubles, on the side of y', nextAfter),
    copysign: pure('x y', 'x with the sign of y', (x, y) => (hasSignBit(y) ? -Math.abs(x) : Math.abs(x))),
    signbit: pure('x', 'whether x is negative', x => Number(hasSignBit(x)), 'bool'),
    isfinite: pure('x', 'whether x is a finite number', x => Number(Number.isFinite(x)), 'bool'),
    isinf: pure('x', 'whether x is infinite', x => Number(Math.abs(x) === Infinity), 'bool'),
    isnan: pure('x', 'whether x is not a number', x => Number(Number.isNaN(x)), 'bool'),
    isnormal: pure(
        'x',
        'whether x is finite, and far enough from 0 to have its full precision',
        x => Number(Number.isFinite(x) && Math.abs(x) >= SMALLEST_NORMAL),
        'bool'
    )
} as const;

/** Each call draws a new number. */
export const RANDOM_FUNCTIONS = {
    random: random('max', 'a uniform random number from 0 up to max'),
    random_normal: random('mean deviation', 'a random number from the normal distribution'),
    random_poisson: random('mean', 'a random whole number from the Poisson distribution'),
    random_arcsine: random('from to', 'a random number from the arcsine distribution'),
    random_beta: random('alpha beta', 'a random number from the beta distribution'),
    random_gamma: random('shape scale', 'a random number from the gamma distribution'),
    random_tri: random('from mode to', 'a random number from the triangular distribution'),
    random_weibull: random('shape scale', 'a random number from the Weibull distribution')
} as const;

export type PureFunctionName = keyof typeof PURE_FUNCTIONS;
export type RandomFunctionName = keyof typeof RANDOM_FUNCTIONS;

/** The operators take two operands. */
export type RealOperation = '+' | '-' | '*' | '/' | Comparison | PureFunctionName | RandomFunctionName;

export function isRandomFunction(name: string): name is RandomFunctionName {
    return Object.hasOwn(RANDOM_FUNCTIONS, name);
}

export function isPureFunction(name: string): name is PureFunctionName {
    return Object.hasOwn(PURE_FUNCTIONS, name);
}
