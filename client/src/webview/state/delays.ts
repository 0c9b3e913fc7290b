import Fraction from 'fraction.js';

/** Reads a delay that the user has typed: `2`, `0.5`, `.5` or `3/2`. Undefined for any other text. */
export function parseDelay(text: string): Fraction | undefined {
    const ratio = /^(\d+)\s*\/\s*(0*[1-9]\d*)$/.exec(text);
    if (ratio) {
        return new Fraction(BigInt(ratio[1]), BigInt(ratio[2]));
    }
    const decimal = /^(?=\.?\d)(\d*)\.?(\d*)$/.exec(text);
    if (decimal) {
        const [, whole, places] = decimal;
        return new Fraction(BigInt(whole + places), 10n ** BigInt(places.length));
    }
    return undefined;
}
