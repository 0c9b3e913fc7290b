import { MAX_NESTING } from '../../model/limits.js';
import { problem, type Problem, type TextRange } from '../common/problems.js';

export function tooDeep(range: TextRange): Problem {
    return problem(
        'limit-exceeded',
        range,
        `This is nested more than ${MAX_NESTING} levels deep, which is the limit. Move a part into an equation of its own.`
    );
}
