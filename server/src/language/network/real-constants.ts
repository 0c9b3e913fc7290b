/** UPPAAL's built-in doubles, which are those of C, each with a phrase for the user. */
export const REAL_CONSTANTS: ReadonlyMap<string, { readonly value: number; readonly meaning: string }> = new Map(
    Object.entries({
        M_PI: { value: Math.PI, meaning: 'π' },
        M_PI_2: { value: Math.PI / 2, meaning: 'π / 2' },
        M_PI_4: { value: Math.PI / 4, meaning: 'π / 4' },
        M_1_PI: { value: 1 / Math.PI, meaning: '1 / π' },
        M_2_PI: { value: 2 / Math.PI, meaning: '2 / π' },
        M_2_SQRTPI: { value: 2 / Math.sqrt(Math.PI), meaning: '2 / sqrt(π)' },
        M_E: { value: Math.E, meaning: "Euler's number e" },
        M_LOG2E: { value: Math.LOG2E, meaning: 'the logarithm of e to base 2' },
        M_LOG10E: { value: Math.LOG10E, meaning: 'the logarithm of e to base 10' },
        M_LN2: { value: Math.LN2, meaning: 'ln(2)' },
        M_LN10: { value: Math.LN10, meaning: 'ln(10)' },
        M_SQRT2: { value: Math.SQRT2, meaning: 'sqrt(2)' },
        M_SQRT1_2: { value: Math.SQRT1_2, meaning: 'sqrt(1 / 2)' },
        FLT_MIN: { value: 2 ** -126, meaning: 'the smallest positive float with full precision' },
        FLT_MAX: { value: 2 ** 128 - 2 ** 104, meaning: 'the largest float' },
        DBL_MIN: { value: 2 ** -1022, meaning: 'the smallest positive double with full precision' },
        DBL_MAX: { value: Number.MAX_VALUE, meaning: 'the largest double' }
    })
);
