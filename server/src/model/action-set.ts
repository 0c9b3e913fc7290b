// The two sets of actions that every game has.

import type { ActionSet } from './formula.js';

export const UNCONTROLLABLE: ActionSet = { kind: 'uncontrollable' };
export const CONTROLLABLE: ActionSet = { kind: 'not', operand: UNCONTROLLABLE };
