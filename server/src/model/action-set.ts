// A set of actions, as it stands in `\AllAct[…]`, `\ExistAct[…]` and the demands of `\Fair`.

import type { ActionSet } from './formula.js';

export { conditionsOfSet, type ActionSet } from './formula.js';

export const UNCONTROLLABLE: ActionSet = { kind: 'uncontrollable' };
export const CONTROLLABLE: ActionSet = { kind: 'not', operand: UNCONTROLLABLE };
