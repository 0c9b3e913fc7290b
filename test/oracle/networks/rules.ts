// What a network can do in one concrete state. It shares no code with the checker.
// A state is { control, clocks }. `control` has each variable, and each process with the number of its location.
import { Fault, Interpreter, leavesOf, valuesOf, within } from './interpreter.ts';

/** Each way to take one item from every list. */
const combinations = lists =>
    lists.reduce((joint, list) => joint.flatMap(before => list.map(item => [...before, item])), [[]]);

export class NetworkRules {
    initial = {};
    clocks = [];
    processes = [];
    globals = {};
    /** The edges and locations at which an error was met since this was last emptied. */
    faults = [];
    /** The same for the tests on clocks, each a function of their values before the action. */
    tests = [];
    scale = 1;
    onBound = () => {};

    /** A check has to stop at an error. These rules go on: as if the faulty part were false, or with `ignoresFaults` absent. */
    constructor(network, ignoresFaults = false) {
        Object.assign(this, { network, ignoresFaults });
        this.declare(
            [
                ...network.declarations,
                ...(network.formulaClocks ?? []).map(name => ({ name, type: { kind: 'clock' } }))
            ],
            this.globals,
            ''
        );
        network.system.forEach((names, priority) => names.forEach(name => this.instantiate(name, priority)));
        const levels = network.channelPriorities ?? [['default']];
        const pathsOf = channel =>
            channel === 'default'
                ? [channel]
                : leavesOf(this.reader({}).place(channel, this.globals)).map(leaf => leaf.path);
        this.priorities = new Map(
            levels.flatMap((channels, level) => channels.flatMap(pathsOf).map(path => [path, level]))
        );
    }

    reader(state) {
        return new Interpreter(state, this);
    }

    declare(declarations, scope, prefix) {
        for (const declaration of declarations.filter(({ name }) => name)) {
            const { name, type, initial = [], isConstant, body } = declaration;
            scope[name] = body
                ? { ...declaration, scope }
                : { path: prefix + name, type, cells: isConstant ? {} : undefined };
            const values = [initial].flat(Infinity);
            (body ? [] : leavesOf(scope[name])).forEach((leaf, index) => {
                if (leaf.type.kind === 'clock') {
                    this.clocks.push(leaf.path);
                } else if (leaf.type.kind !== 'chan') {
                    (leaf.cells ?? this.initial)[leaf.path] = Number(values[index] ?? 0);
                }
            });
        }
    }

    /** A name of the `system` line is an instance, or a template that stands for one process per value of its parameter. */
    instantiate(name, priority) {
        const instance = this.network.instances?.find(found => found.name === name);
        const template = this.network.templates.find(found => found.name === (instance?.template ?? name));
        const { parameters, locations, edges } = template;
        for (const operands of instance
            ? [instance.operands]
            : combinations(parameters.map(({ type }) => valuesOf(type)))) {
            const scope = within(this.globals);
            const process = {
                name: instance || operands.length === 0 ? name : `${name}(${operands})`,
                priority,
                locations,
                scope
            };
            parameters.forEach((parameter, index) => {
                if (parameter.isReference) {
                    scope[parameter.name] = this.reader({}).place(operands[index], this.globals);
                } else {
                    this.declare([{ ...parameter, initial: operands[index] }], scope, `${process.name}.`);
                }
            });
            this.declare(template.declarations, scope, `${process.name}.`);
            process.moves = edges.flatMap(edge =>
                (edge.select ? valuesOf(edge.select.type) : [undefined]).map(value => ({
                    process,
                    edge,
                    scope: edge.select ? within(scope, { [edge.select.name]: value }) : scope
                }))
            );
            this.initial[process.name] = template.initial ?? 0;
            this.globals[process.name] = process;
            this.processes.push(process);
        }
    }

    attempt(culprit, work, otherwise = this.ignoresFaults) {
        try {
            return work();
        } catch (error) {
            if (!(error instanceof Fault)) {
                throw error;
            }
            this.faults.push(culprit);
            return otherwise;
        }
    }

    locationOf(state, process) {
        return process.locations[state.control[process.name]];
    }

    isLegal(state, reader = this.reader(state)) {
        const holds = process => {
            const location = this.locationOf(state, process);
            return (
                location.invariant === undefined ||
                this.attempt(location, () => reader.value(location.invariant, process.scope))
            );
        };
        // All are read, since no order of them is laid down in which an error could hide.
        return this.processes.map(holds).every(Boolean);
    }

    /** The edges whose guards hold, each with its channel. */
    enabledMoves(state) {
        const reader = this.reader(state);
        const enabled = [];
        for (const process of this.processes) {
            for (const move of process.moves) {
                const { edge, scope } = move;
                if (edge.from === state.control[process.name]) {
                    const channelOf = () => edge.sync && reader.place(edge.sync.channel, scope);
                    if (this.attempt(edge, () => reader.value(edge.guard ?? true, scope))) {
                        this.attempt(edge, () => enabled.push({ process, edge, scope, channel: channelOf() }));
                    }
                }
            }
        }
        return enabled;
    }

    /** The groups of edges that may go together as far as guards and channels say, each in the order of its updates. */
    meetings(state) {
        const moves = this.enabledMoves(state);
        return moves.flatMap(move => {
            const { process, edge, channel } = move;
            if (!edge.sync?.sends) {
                return edge.sync ? [] : [[move]];
            }
            const receivers = moves.filter(
                other => other.process !== process && other.channel?.path === channel.path && !other.edge.sync.sends
            );
            if (!channel.type.broadcast) {
                return receivers.map(receiver => [move, receiver]);
            }
            const choices = this.processes.map(other => receivers.filter(receiver => receiver.process === other));
            return combinations([[move], ...choices.filter(own => own.length > 0)]);
        });
    }

    /** Whether only a delay of 0 is allowed, and the actions that fire: { moves, control, sets }. */
    options(state) {
        const meetings = this.meetings(state);
        const urgencyOf = process => this.locationOf(state, process).urgency;
        const isCommitted = process => urgencyOf(process) === 'commit';
        const isFrozen = this.processes.some(urgencyOf) || meetings.some(([first]) => first.channel?.type.urgent);
        const allowed = this.processes.some(isCommitted)
            ? meetings.filter(moves => moves.some(move => isCommitted(move.process)))
            : meetings;
        for (const rank of [...new Set(allowed.map(moves => this.rankOf(moves)))].sort((a, b) => b - a)) {
            const actions = allowed
                .filter(moves => this.rankOf(moves) === rank)
                .flatMap(moves => this.fire(state, moves) ?? []);
            if (actions.length > 0) {
                return { isFrozen, actions };
            }
        }
        return { isFrozen, actions: [] };
    }

    /** The channel counts first, and then the highest of the processes. */
    rankOf(moves) {
        const level = this.priorities.get(moves[0].channel?.path) ?? this.priorities.get('default');
        return level * this.network.system.length + Math.max(...moves.map(move => move.process.priority));
    }

    fire(state, moves) {
        const after = { control: { ...state.control }, clocks: state.clocks };
        const writer = this.reader(after);
        for (const { process, edge, scope } of moves) {
            if (!this.attempt(edge, () => writer.run(edge.updates, scope) ?? true)) {
                return undefined;
            }
            after.control[process.name] = edge.to;
        }
        return this.isLegal(after, writer) ? { moves, control: after.control, sets: writer.sets } : undefined;
    }
}
