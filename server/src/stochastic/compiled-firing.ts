// `Actions.fireOneOf` serves every network, through tables. Most locations need little of it, and for those it is written
// out here as code, which is several times quicker. Both draw the same random numbers, and so give the same run.
import { cellsOf } from '../analysis/places.js';
import { isFixed } from '../model/expression.js';
import { templateOf, writtenEdge } from '../model/network.js';
import type { Actions } from '../stepper/actions.js';
import { NO_CHANNEL } from '../stepper/compile/compiled-network.js';
import type { Pending } from '../stepper/compile/compiler.js';
import { channelOf, type EdgeGroup } from '../stepper/compile/edge-groups.js';
import type { Stepper } from '../stepper/stepper.js';
import { hasPriorities } from '../system/network/actions/priorities.js';

/** As `Actions.fireOneOf`, while no process is committed and no strategy forbids anything. */
export type Firing = (actions: Actions, process: number) => boolean;

/** The engine does not optimise a very long function. Edges count once for each sender that they may receive from. */
const MAX_LOCATION_EDGES = 24;
const MAX_NETWORK_EDGES = 2000;

export function compileFiring(stepper: Stepper): Pending<Firing> {
    const { network, compiler, edgeGroups } = stepper;
    const receivers = network.channels.map((): EdgeGroup[] => []);
    const outputs = network.processes.map((_, process) =>
        templateOf(network, process).locations.map((): EdgeGroup[] => [])
    );
    for (const group of edgeGroups) {
        const { first } = group;
        if (first.sync?.kind === 'receive') {
            cellsOf(first.sync.channel).forEach(channel => receivers[channel].push(group));
        } else {
            outputs[first.process][writtenEdge(network, first).from].push(group);
        }
    }
    const writer = new FiringWriter(stepper, receivers);
    const cases = outputs.flatMap((byLocation, process) => {
        const bodies = byLocation.map(groups => writer.location(groups));
        const own = bodies.flatMap((body, location) => (body ? [`case ${location}: return ${body}(actions);`] : []));
        return own.length > 0 ? [`case ${process}: switch (cells[${process}] | 0) { ${own.join(' ')} } break;`] : [];
    });
    const body = `switch (process) { ${cases.join(' ')} } return actions.fireOneOf(process);`;
    return compiler.pending(compiler.script.define('actions, process', body));
}

class FiringWriter {
    private room: number;
    private readonly open: string;
    private readonly partners: string;

    constructor(
        private readonly stepper: Stepper,
        private readonly receivers: readonly (readonly EdgeGroup[])[]
    ) {
        this.room = hasPriorities(stepper.network) ? 0 : MAX_NETWORK_EDGES;
        this.open = stepper.compiler.script.scratch(MAX_LOCATION_EDGES);
        this.partners = stepper.compiler.script.scratch(MAX_LOCATION_EDGES);
    }

    /** The name of a function that fires one of the outputs, or undefined if they need the general way. */
    location(outputs: readonly EdgeGroup[]): string | undefined {
        const involved = outputs.flatMap(output => [output, ...this.partnersOf(output)]);
        if (outputs.length === 0 || involved.length > Math.min(this.room, MAX_LOCATION_EDGES)) {
            return undefined;
        }
        if (!involved.every(isPlain)) {
            return undefined;
        }
        this.room -= involved.length;
        const firings = outputs.map((output, index) => `case ${index}: { ${this.fire(output)} } break;`);
        // Drawing again after one that cannot fire leaves the others equally likely.
        const draw = 'const pick = stream.below(count), output = open[pick]; open[pick] = open[--count];';
        const body = [
            `const open = ${this.open}, partners = ${this.partners}; let t, count = 0;`,
            ...outputs.map((output, index) => `${this.ifOpen(output)} open[count++] = ${index};`),
            `while (count > 0) { ${draw} switch (output) { ${firings.join(' ')} } }`,
            'return false;'
        ];
        return this.stepper.compiler.script.define('actions', body.join(' '));
    }

    private partnersOf({ first }: EdgeGroup): EdgeGroup[] {
        const channel = channelOf(first);
        return channel ? this.receivers[channel.offset].filter(group => group.first.process !== first.process) : [];
    }

    /** Statements that return true if the edge fires. */
    private fire(output: EdgeGroup): string {
        const channel = channelOf(output.first)?.offset ?? NO_CHANNEL;
        const send = `actions.begin(${channel}); actions.noteTaken(${output.take}());`;
        const partners = this.partnersOf(output);
        if (channel !== NO_CHANNEL && !this.stepper.network.channels[channel].broadcast) {
            const ready = partners.map((partner, index) => this.ifReady(partner, `partners[ready++] = ${index};`));
            const choice = 'const partner = partners[stream.below(ready)];';
            return `let ready = 0; ${ready.join(' ')} if (ready > 0) { ${choice} ${send} ${takeOneOf(partners, 'partner')} return true; }`;
        }
        const processes = [...new Set(partners.map(({ first }) => first.process))];
        const edgesOf = (process: number): EdgeGroup[] => partners.filter(({ first }) => first.process === process);
        // The n-th edge of a process replaces its choice with chance 1/n, which makes all equally likely.
        const choices = processes.flatMap(process => [
            `let chosen${process} = -1, seen${process} = 0;`,
            ...edgesOf(process).map((partner, index) =>
                this.ifReady(partner, `if (stream.below(++seen${process}) === 0) chosen${process} = ${index};`)
            )
        ]);
        const takings = processes.map(process => takeOneOf(edgesOf(process), `chosen${process}`));
        return `${choices.join(' ')} ${send} ${takings.join(' ')} return true;`;
    }

    private ifOpen({ first }: EdgeGroup): string {
        return `t = 0; ${this.stepper.compiler.earliestSource(first.guard)} if (t === 0)`;
    }

    private ifReady(receiver: EdgeGroup, then: string): string {
        const { from } = writtenEdge(this.stepper.network, receiver.first);
        return `if (cells[${receiver.first.process}] === ${from}) { ${this.ifOpen(receiver)} ${then} }`;
    }
}

/** Its channel is known, it cannot be taken back, and it has the whole chance of its edge. */
function isPlain({ first, numbers, fork, mayBreakInvariant }: EdgeGroup): boolean {
    const channel = channelOf(first);
    return (!channel || isFixed(channel)) && !mayBreakInvariant && numbers.length === fork.length;
}

function takeOneOf(groups: readonly EdgeGroup[], choice: string): string {
    const cases = groups.map(({ take }, index) => `case ${index}: actions.noteTaken(${take}()); break;`);
    return `switch (${choice}) { ${cases.join(' ')} }`;
}
