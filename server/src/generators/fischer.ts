import { FISCHER_NETWORK } from './networks/fischer.js';
import { always, inevitable, leadsTo, reachable, withinTransitions } from './properties.js';
import { all, any, transition, upTo, type Protocol } from './protocol.js';

export const FISCHER: Protocol<'IDLE' | 'REQUESTING' | 'WAITING' | 'CRITICAL' | 'FREE'> = {
    title: "Fischer's mutual exclusion protocol",
    members: 'processes',
    minSize: 2,
    maxSize: 250,
    network: FISCHER_NETWORK,
    states: { IDLE: 0, REQUESTING: 1, WAITING: 2, CRITICAL: 3, FREE: 0 },
    parameters: () => [
        { name: 'CA', value: 10, meaning: 'request time: a process writes the lock sooner than this' },
        { name: 'CB', value: 19, meaning: 'waiting time: it then waits longer than this before it enters' }
    ],
    instantiate(size, { IDLE, REQUESTING, WAITING, CRITICAL, FREE }) {
        const ids = upTo(size);
        const someone = (state: string): string => any(ids.map(i => `p${i} == ${state}`));
        return {
            clocks: ids.map(i => `x${i}`),
            controls: [...ids.map(i => `p${i}`), 'p'],
            legend: 'p1, p2, ... are the processes, and p is the lock: free, or the number of the process that wrote it last.',
            invariants: ids.map(i => `p${i} == ${REQUESTING} -> x${i} < CA`),
            transitions: ids.flatMap(i => [
                { comment: `Process ${i}` },
                transition(
                    [`p${i} == ${IDLE}`, `p == ${FREE}`],
                    [],
                    [`p${i} = ${REQUESTING}`, `p = ${FREE}`],
                    [`x${i}`]
                ),
                transition([`p${i} == ${REQUESTING}`], [`x${i} < CA`], [`p${i} = ${WAITING}`, `p = ${i}`], [`x${i}`]),
                transition([`p${i} == ${WAITING}`, `p == ${i}`], [`x${i} > CB`], [`p${i} = ${CRITICAL}`, `p = ${i}`]),
                transition([`p${i} == ${WAITING}`, `p != ${i}`], [], [`p${i} = ${IDLE}`]),
                transition([`p${i} == ${CRITICAL}`], [], [`p${i} = ${IDLE}`, `p = ${FREE}`])
            ]),
            specs: {
                as: {
                    name: 'MutualExclusion',
                    valid: true,
                    sentence: 'Processes 1 and 2 are never in the critical section together.',
                    property: always(`p1 != ${CRITICAL} || p2 != ${CRITICAL}`)
                },
                bs: {
                    name: 'AtMostFourWait',
                    valid: size < 5,
                    sentence: `Five processes never wait at once${size < 5 ? ', which is trivial with fewer than five' : ''}.`,
                    property: always(size < 5 ? 'TRUE' : any(upTo(5).map(i => `p${i} != ${WAITING}`)))
                },
                al: {
                    name: 'AllGetIdle',
                    valid: true,
                    sentence: 'Inevitably all processes are idle.',
                    property: inevitable(all(ids.map(i => `p${i} == ${IDLE}`)))
                },
                bl: {
                    name: 'SomeoneWaits',
                    valid: false,
                    sentence: 'Inevitably some process waits for the lock.',
                    property: inevitable(someone(WAITING))
                },
                m1: {
                    name: 'FirstIsServed',
                    valid: false,
                    sentence: 'Whenever process 1 is not idle, it inevitably enters.',
                    property: leadsTo(`p1 != ${IDLE}`, `p1 == ${CRITICAL}`)
                },
                m2: {
                    name: 'ThirdIsServed',
                    valid: false,
                    minSize: 3,
                    sentence: 'Whenever process 3 is not idle, it inevitably enters.',
                    property: leadsTo(`p3 != ${IDLE}`, `p3 == ${CRITICAL}`)
                },
                m3: {
                    name: 'EntersAtOnce',
                    valid: false,
                    sentence: 'Process 1 can enter without waiting.',
                    property: reachable(`p1 == ${CRITICAL} && x1 <= 0`)
                },
                m4: {
                    name: 'EntersWithinFive',
                    valid: false,
                    sentence: 'Within five transitions, some process enters.',
                    property: withinTransitions(5, someone(CRITICAL))
                }
            }
        };
    }
};
