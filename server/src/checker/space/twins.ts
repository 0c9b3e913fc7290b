import type { Goal } from '../../query/terms.js';
import type { Symmetries } from '../../reductions/reductions.js';
import type { Action } from '../../system/action.js';
import type { EdgeRole, Twins } from '../../system/twins.js';
import type { Zone } from '../../zones/kernels.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import type { ProcessData } from './process-data.js';
import type { Symmetry } from './symmetry.js';

/**
 * Two processes are twins in a state if swapping them changes neither its values nor its zone. Swapping twins in an
 * action then gives another action, whose successor is a renaming of the first. So this keeps only the actions after
 * which the twins are still in sorted order.
 */
export class TwinFilter implements Twins {
    readonly before: Int32Array;
    readonly edgeRoles: readonly (EdgeRole | undefined)[];
    private readonly data: ProcessData;
    /** The places of each twin and of the next, in turn. */
    private readonly pairs: number[] = [];
    /** The pair that was out of order last. Actions come process by process, so the next such pair is near. */
    private suspect = 0;
    /** By first variable, the rank of the process's edge in the action at hand. */
    private readonly ranks: Float64Array;
    /** By clock, 1 if that action sets it. */
    private readonly isSet: Uint8Array;
    /** The identity, except while a swap is tried. */
    private readonly clockImages: Int32Array;

    constructor(
        private readonly symmetry: Symmetry,
        { edgeRoles }: Symmetries,
        private readonly pool: ZonePool,
        variables: number
    ) {
        this.data = symmetry.data;
        this.edgeRoles = edgeRoles ?? [];
        this.before = new Int32Array(variables);
        this.ranks = new Float64Array(variables);
        this.isSet = new Uint8Array(pool.dimension);
        this.clockImages = Int32Array.from(this.isSet.keys());
    }

    /**
     * Looks for twins among the neighbours in a sorted state, and says how many follow another. With `isIdle`, only
     * those count whose clocks all pass that test.
     */
    find(values: Int32Array, zone: Zone, goal: Goal, isIdle?: (clock: number) => boolean): number {
        const { data, pairs, before } = this;
        pairs.length = 0;
        this.suspect = 0;
        before.fill(-1);
        data.load(values);
        for (const places of this.symmetry.peers[goal.id]) {
            for (let index = 1; index < places.length; index++) {
                const a = places[index - 1];
                const b = places[index];
                const mayCount =
                    !isIdle || (data.processes[a].clocks.every(isIdle) && data.processes[b].clocks.every(isIdle));
                if (mayCount && this.swapKeepsValues(a, b, values) && this.swapKeepsZone(a, b, zone)) {
                    pairs.push(a, b);
                    before[data.processes[b].variables[0]] = data.processes[a].variables[0];
                }
            }
        }
        return pairs.length / 2;
    }

    readonly isInOrder = (action: Action, target: Int32Array): boolean => {
        const { pairs } = this;
        this.data.load(target);
        this.mark(action, 1);
        let left = pairs.length;
        while (left > 0 && this.compareAfterAction(pairs[this.suspect], pairs[this.suspect + 1]) <= 0) {
            this.suspect = (this.suspect + 2) % pairs.length;
            left -= 2;
        }
        this.mark(action, 0);
        return left === 0;
    };

    /** Enters the action in `ranks` and `isSet`, or with the factor 0 takes it out again. */
    private mark({ edges, copies }: Action, factor: 0 | 1): void {
        for (let index = 0; index < edges.length && this.edgeRoles.length > 0; index++) {
            const role = this.edgeRoles[edges[index]];
            if (role) {
                this.ranks[role.variable] = role.rank * factor;
            }
        }
        for (let index = 0; index < copies.length; index++) {
            this.isSet[copies[index].clock] = factor;
        }
    }

    /**
     * Orders two twins by what the marked action does to them. Guards are left out of this: a guard that is not convex
     * is cut into pieces, and those need not be symmetric.
     */
    private compareAfterAction(a: number, b: number): number {
        const { data, ranks, isSet } = this;
        const first = data.processes[a];
        const second = data.processes[b];
        const byEdge = first.variables.length === 0 ? 0 : ranks[second.variables[0]] - ranks[first.variables[0]];
        let difference = byEdge || data.compare(a, b);
        for (let part = 0; part < first.clocks.length && difference === 0; part++) {
            difference = isSet[second.clocks[part]] - isSet[first.clocks[part]];
        }
        return difference;
    }

    private swapKeepsValues(a: number, b: number, values: Int32Array): boolean {
        const { data } = this;
        const looksAlike = data.compare(a, b) === 0;
        if (!looksAlike || !data.hasOwnIdVariables) {
            return looksAlike;
        }
        const swapped = values.slice();
        data.permute(swapped, this.symmetry.identity.with(a, b).with(b, a));
        return swapped.every((value, variable) => value === values[variable]);
    }

    private swapKeepsZone(a: number, b: number, zone: Zone): boolean {
        const { clockImages } = this;
        const first = this.data.processes[a].clocks;
        const second = this.data.processes[b].clocks;
        for (let part = 0; part < first.length; part++) {
            clockImages[first[part]] = second[part];
            clockImages[second[part]] = first[part];
        }
        // The swap is its own inverse, so the bounds on the clocks of one process settle those of the other.
        let isKept = true;
        for (let part = 0; part < first.length && isKept; part++) {
            isKept = this.keepsBoundsOn(first[part], zone);
        }
        for (let part = 0; part < first.length; part++) {
            clockImages[first[part]] = first[part];
            clockImages[second[part]] = second[part];
        }
        return isKept;
    }

    private keepsBoundsOn(clock: number, zone: Zone): boolean {
        const {
            clockImages,
            pool: { words, stride, dimension }
        } = this;
        const start = zone >>> 2;
        const image = clockImages[clock];
        for (let other = 0; other < dimension; other++) {
            const otherImage = clockImages[other];
            if (
                words[start + clock * stride + other] !== words[start + image * stride + otherImage] ||
                words[start + other * stride + clock] !== words[start + otherImage * stride + image]
            ) {
                return false;
            }
        }
        return true;
    }
}
