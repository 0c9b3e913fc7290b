import { isError, type Problem } from '../problems.js';

/** A generated file can repeat one slip a hundred thousand times. */
export const MAX_WARNINGS_OF_A_KIND = 100;

/** The first problems of each code, in the order of the text. Once there is an error, warnings would only distract. */
export function selectProblems(problems: readonly Problem[]): Problem[] {
    const counts = new Map<string, number>();
    const hasErrors = problems.some(isError);
    return problems.filter(problem => isError(problem) === hasErrors).sort((a, b) => a.offset - b.offset)
        .filter(({ code }) => counts.set(code, (counts.get(code) ?? 0) + 1).get(code)! <= MAX_WARNINGS_OF_A_KIND);
}
