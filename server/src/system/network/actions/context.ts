import type { Network } from '../../../model/network.js';
import type { GuardCompiler } from '../compile/guard-code.js';
import type { GuardTable } from '../compile/guard-table.js';
import type { Machine } from '../compile/machine.js';
import type { ActionTable } from './action-table.js';
import type { EdgeIndex } from './edge-index.js';
import type { Invariants } from './invariants.js';

/** The compilers and tables that the parts of one network's transition system share. */
export interface NetworkContext {
    readonly network: Network;
    readonly machine: Machine;
    readonly table: GuardTable;
    readonly guards: GuardCompiler;
    readonly index: EdgeIndex;
    readonly invariants: Invariants;
    readonly actions: ActionTable;
}
