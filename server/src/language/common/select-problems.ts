import { isError, type Problem } from './problems.js';

/** A generated file can repeat one slip a hundred thousand times. */
export const MAX_PROBLEMS_OF_A_KIND = 100;

/** The first problems of each code, in the order of the text. Once there is an error, warnings would only distract. */
export function selectProblems(problems: readonly Problem[]): Problem[] {
    const counts = new Map<string, number>();
    const occurrence = (key: string): number => {
        const count = (counts.get(key) ?? 0) + 1;
        counts.set(key, count);
        return count;
    };
    const hasErrors = problems.some(isError);
    return problems
        .filter(problem => isError(problem) === hasErrors)
        .sort((a, b) => a.offset - b.offset)
        .filter(({ code, message }) => {
            const repeatsBadName = code === 'bad-name' && occurrence(message) > 1;
            return !repeatsBadName && occurrence(code) <= MAX_PROBLEMS_OF_A_KIND;
        });
}
