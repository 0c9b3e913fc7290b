import { CSMA_NETWORK } from './networks/csma.js';
import { always, inevitable, leadsTo, until, untilOnBusyRuns } from './properties.js';
import { all, any, transition, upTo, type Protocol } from './protocol.js';

/** What one station does when a collision is detected. */
interface Reaction {
    readonly test: string;
    readonly guard: readonly string[];
    readonly assignment: string;
    readonly resets: readonly string[];
}

export const CSMA: Protocol<'WAIT' | 'SEND' | 'RETRY' | 'IDLE' | 'ACTIVE' | 'COLLISION'> = {
    title: 'CSMA/CD: stations that share one bus and detect collisions',
    healthNote: [
        'Model health finds a timelock, which the published model has too: a station that has sent for CA cannot detect',
        'a collision, so the bus can neither wait nor clear. In the flat form, some ways to detect one never occur.'
    ],
    members: 'stations',
    minSize: 2,
    maxSize: 8,
    network: CSMA_NETWORK,
    states: { WAIT: 0, SEND: 1, RETRY: 2, IDLE: 0, ACTIVE: 1, COLLISION: 2 },
    parameters: () => [
        { name: 'CA', value: 26, meaning: 'the longest time for a signal to cross the bus' },
        { name: 'CB', value: 52, meaning: 'twice that: a station retries sooner than this' },
        { name: 'CLAMBDA', value: 808, meaning: 'the time to send a message' }
    ],
    instantiate(size, { WAIT, SEND, RETRY, IDLE, ACTIVE, COLLISION }) {
        const ids = upTo(size);
        const someone = (state: string): string => any(ids.map(i => `p${i} == ${state}`));
        const begin = (bus: string, guard: string[], next: string): string[] =>
            ids.flatMap(i =>
                [WAIT, RETRY].map(from =>
                    transition(
                        [`p == ${bus}`, `p${i} == ${from}`],
                        [...guard, ...(from === RETRY ? [`x${i} < CB`] : [])],
                        [`p = ${next}`, `p${i} = ${SEND}`],
                        ['y', `x${i}`]
                    )
                )
            );
        const reactions = (i: number): Reaction[] => [
            { test: `p${i} == ${WAIT}`, guard: [], assignment: `p${i} = ${WAIT}`, resets: [] },
            ...[[WAIT], [SEND, `x${i} < CA`], [RETRY, `x${i} < CB`]].map(([from, ...guard]) => ({
                test: `p${i} == ${from}`,
                guard,
                assignment: `p${i} = ${RETRY}`,
                resets: [`x${i}`]
            }))
        ];
        const jointReactions = ids.reduce(
            (joint: Reaction[][], i) => joint.flatMap(before => reactions(i).map(reaction => [...before, reaction])),
            [[]]
        );
        const retries = (i: number, j: number, k: number): string =>
            `((p${i} == ${SEND} && p${j} == ${SEND}) -> (p${k} == ${RETRY}))`;
        return {
            clocks: [...ids.map(i => `x${i}`), 'y'],
            controls: [...ids.map(i => `p${i}`), 'p'],
            legend: 'p1, p2, ... are the stations, and p is the bus, whose clock is y.',
            invariants: [
                ...ids.flatMap(i => [`p${i} == ${SEND} -> x${i} <= CLAMBDA`, `p${i} == ${RETRY} -> x${i} < CB`]),
                `p == ${COLLISION} -> y < CA`
            ],
            transitions: [
                { comment: 'A station begins on an idle bus' },
                ...begin(IDLE, [], ACTIVE),
                { comment: 'It ends its message' },
                ...ids.map(i =>
                    transition(
                        [`p == ${ACTIVE}`, `p${i} == ${SEND}`],
                        [`x${i} == CLAMBDA`],
                        [`p = ${IDLE}`, `p${i} = ${WAIT}`],
                        ['y', `x${i}`]
                    )
                ),
                { comment: 'It senses that the bus is busy' },
                ...ids.flatMap(i =>
                    [WAIT, RETRY].map(from =>
                        transition(
                            [`p == ${ACTIVE}`, `p${i} == ${from}`],
                            ['y >= CA'],
                            [`p = ${ACTIVE}`, `p${i} = ${RETRY}`],
                            [`x${i}`]
                        )
                    )
                ),
                { comment: 'It begins before it can sense that' },
                ...begin(ACTIVE, ['y < CA'], COLLISION),
                { comment: 'All stations detect the collision' },
                ...jointReactions.map(joint =>
                    transition(
                        [`p == ${COLLISION}`, ...joint.map(one => one.test)],
                        ['y < CA', ...joint.flatMap(one => one.guard)],
                        [`p = ${IDLE}`, ...joint.map(one => one.assignment)],
                        ['y', ...joint.flatMap(one => one.resets)]
                    )
                )
            ],
            specs: {
                as: {
                    name: 'OverlapIsShort',
                    valid: true,
                    sentence: 'Stations 1 and 2 send together only for less than CB.',
                    property: always(`p1 != ${SEND} || p2 != ${SEND} || (x1 < CB && x2 < CB)`)
                },
                bs: {
                    name: 'ThirdRetries',
                    valid: false,
                    minSize: 3,
                    sentence: 'While two of the first three stations send, the other is retrying.',
                    property: always(all([retries(1, 2, 3), retries(1, 3, 2), retries(2, 3, 1)]))
                },
                al: {
                    name: 'AllWait',
                    valid: true,
                    sentence: 'Inevitably all stations are waiting.',
                    property: inevitable(all(ids.map(i => `p${i} == ${WAIT}`)))
                },
                bl: {
                    name: 'SomeoneRetries',
                    valid: false,
                    sentence: 'Inevitably some station has to retry.',
                    property: inevitable(someone(RETRY))
                },
                m1: {
                    name: 'RetrySucceeds',
                    valid: false,
                    sentence: 'Whenever station 1 has to retry, it inevitably sends.',
                    property: leadsTo(`p1 == ${RETRY}`, `p1 == ${SEND}`)
                },
                m2: {
                    name: 'CollisionClears',
                    valid: true,
                    sentence: 'After a collision, the bus inevitably becomes idle.',
                    property: leadsTo(`p == ${COLLISION}`, `p == ${IDLE}`)
                },
                m3: {
                    name: 'IdleUntilSending',
                    valid: false,
                    sentence: 'The bus is idle until some station sends, and one does.',
                    property: until(`p == ${IDLE}`, someone(SEND))
                },
                m4: {
                    name: 'IdleUntilSendingIfBusy',
                    valid: true,
                    sentence: 'The same, on runs with infinitely many transitions.',
                    property: untilOnBusyRuns(`p == ${IDLE}`, someone(SEND))
                }
            }
        };
    }
};
