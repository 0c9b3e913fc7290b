// What `\Fair[…]` asks of a run: that time grows without bound on it, and that it meets each demand.

import type { Fairness } from './formula.js';

export function hasStrongDemand({ demands }: Fairness): boolean {
    return demands.some(demand => demand.kind === 'strong');
}
