// The memory layout of a network. A cell holds one number, so an array or a struct is a run of cells. For positions in
// a drawing, see graph-layout.ts.
import type { ControlVariable } from '../../../model/automaton.js';
import type { Expression, Place, Range, Routine } from '../../../model/expression.js';
import { MAX_NETWORK_CLOCKS } from '../../../model/limits.js';
import type { Channel, Network, Variable } from '../../../model/network.js';
import { problem, type TextRange } from '../../common/problems.js';
import { formatCount, MAX_CELLS, MAX_CONSTANT_CELLS } from '../limits.js';
import { forEachLeaf, hasDoubles, isNumberType, rangeOfType, sizeOf, type NumberType, type Type } from '../types.js';
import { fixedPlace, type Instance, type MetaVariable, type Places } from '../values.js';
import { Rejection } from './rejection.js';

const TRUTH_NAMES = { 0: 'false', 1: 'true' };

/** The numbered cells and functions of a network, which only ever grow at their ends. */
export class Layout {
    /** The finished network, if a formula about it is being lowered. */
    readonly subject: Network | undefined;
    readonly controls: ControlVariable[];
    readonly clocks: string[];
    readonly channels: Channel[];
    readonly constants: number[];
    readonly realConstants: number[];
    readonly locals: (Range & { readonly name: string })[];
    readonly variables: Variable[];
    readonly routines: Routine[];
    readonly metas: MetaVariable[] = [];
    readonly hybridClocks: number[] = [];
    /** The assignments that draw random first values at the start of a run. */
    readonly firstDraws: Expression[] = [];
    /** Each clock that does not start at 0, with its first value. */
    readonly clockStarts: [number, number][] = [];
    /** Changes with the functions, constants and locals, so that code which was compiled for them is compiled again. */
    version = 0;

    constructor(from?: Instance) {
        this.subject = from?.network;
        this.controls = [...(from?.controls ?? [])];
        this.clocks = [...(from?.clocks ?? ['0'])];
        this.channels = [...(from?.network.channels ?? [])];
        this.constants = [...(from?.network.constants ?? [])];
        this.realConstants = [...(from?.network.realConstants ?? [])];
        this.locals = [...(from?.network.locals ?? [])];
        this.variables = [...(from?.network.variables ?? [])];
        this.routines = [...(from?.network.routines ?? [])];
    }

    /** Returns a function that takes back all that was added since. */
    mark(): () => void {
        const lists = [
            this.controls,
            this.clocks,
            this.channels,
            this.constants,
            this.realConstants,
            this.locals,
            this.variables,
            this.routines,
            this.metas,
            this.hybridClocks,
            this.clockStarts,
            this.firstDraws
        ];
        const lengths = lists.map(list => list.length);
        return () => {
            lists.forEach((list, index) => {
                list.length = lengths[index];
            });
            this.version++;
        };
    }

    /** A variable of the state. `initial` has a value for each cell of data. */
    addVariable(name: string, type: Type, initial: readonly number[], where: TextRange): Places {
        const { data, clock, channel } = sizeOf(type);
        const first = this.controls.length;
        checkRoom(first + data, MAX_CELLS, 'variables', where);
        checkRoom(this.clocks.length - 1 + clock, MAX_NETWORK_CLOCKS, 'clocks', where);
        checkRoom(this.channels.length + channel, MAX_CELLS, 'channels', where);
        const places = {
            ...(data > 0 && { data: fixedPlace('state', first) }),
            ...(clock > 0 && { clock: fixedPlace('clock', this.clocks.length) }),
            ...(channel > 0 && { channel: fixedPlace('channel', this.channels.length) })
        };
        this.noteVariable('state', first, data);
        this.noteVariable('clock', this.clocks.length, clock);
        forEachLeaf(type, name, (leaf, leafName) => {
            if (isNumberType(leaf)) {
                const valueNames = leaf.kind === 'bool' ? TRUTH_NAMES : {};
                const range = rangeOfType(leaf);
                this.controls.push({
                    name: leafName,
                    initial: initial[this.controls.length - first] ?? (leaf.isReal ? 0 : leaf.min),
                    valueNames,
                    range
                });
            } else if (leaf.kind === 'channel') {
                this.channels.push({ name: leafName, broadcast: leaf.broadcast, urgent: leaf.urgent, priority: 0 });
            } else {
                if (leaf.kind === 'clock' && leaf.isHybrid) {
                    this.hybridClocks.push(this.clocks.length);
                }
                this.clocks.push(leafName);
            }
        });
        return places;
    }

    addConstants(type: Type, values: readonly number[], where: TextRange): Place {
        checkRoom(this.constants.length + values.length, MAX_CONSTANT_CELLS, 'constants in arrays and structs', where);
        const place = fixedPlace('constant', this.constants.length);
        values.forEach(value => this.constants.push(value));
        let cell = place.offset;
        if (hasDoubles(type)) {
            forEachLeaf(type, '', leaf => {
                if (leaf.kind === 'double') {
                    this.realConstants.push(cell);
                }
                cell++;
            });
        }
        this.version++;
        return place;
    }

    /** The type holds only data. */
    addLocal(name: string, type: Type, where: TextRange): Place {
        checkRoom(this.locals.length + sizeOf(type).data, MAX_CONSTANT_CELLS, 'local variables', where);
        const place = fixedPlace('local', this.locals.length);
        this.noteVariable('local', place.offset, sizeOf(type).data);
        forEachLeaf(type, name, (leaf, leafName) => {
            this.locals.push({ name: leafName, ...rangeOfType(leaf as NumberType) });
        });
        this.version++;
        return place;
    }

    addRoutine(routine: Routine): number {
        this.version++;
        return this.routines.push(routine) - 1;
    }

    private noteVariable(space: Variable['space'], first: number, size: number): void {
        if (size > 0) {
            this.variables.push({ space, first, size });
        }
    }
}

export function checkRoom(count: number, limit: number, what: string, where: TextRange): void {
    if (count > limit) {
        const message = `With this, the network has ${formatCount(count)} ${what}, but the limit is ${formatCount(limit)}.`;
        throw new Rejection(problem('limit-exceeded', where, message));
    }
}
