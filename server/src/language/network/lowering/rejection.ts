import type { Problem } from '../../common/problems.js';

/**
 * Thrown to give up on a declaration, a label or a statement. It has no problem if the cause was reported before.
 * It is no `Error`, since nobody reads its stack and a text may cause thousands.
 */
export class Rejection {
    constructor(readonly problem?: Problem) {}
}
