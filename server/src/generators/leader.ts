import { LEADER_NETWORK } from './networks/leader.js';
import { always, inevitable, reachableAfter, stable, until, withinTransitions } from './properties.js';
import { all, any, choices, transition, upTo, type Protocol } from './protocol.js';

export const LEADER: Protocol<'NONE' | 'VOTING' | 'ELECTED'> = {
    title: 'Leader election: processes pair up, and the lower number becomes the parent',
    members: 'processes',
    minSize: 2,
    maxSize: 40,
    network: LEADER_NETWORK,
    states: { NONE: 0, VOTING: 0, ELECTED: 1 },
    parameters: () => [{ name: 'CPD', value: 2, meaning: 'the longest time for a request and its answer' }],
    instantiate(size, { NONE, VOTING, ELECTED }) {
        const ids = upTo(size);
        const firstLeads = [`p1 == ${NONE}`, ...ids.slice(1).map(i => `p${i} != ${NONE}`)];
        return {
            clocks: ids.map(i => `x${i}`),
            controls: [...ids.map(i => `p${i}`), 'p'],
            legend: 'p1, p2, ... hold the parent of each process, and p says whether the election is over.',
            invariants: ids.map(i => `p${i} == ${NONE} && p == ${VOTING} -> x${i} <= CPD`),
            transitions: [
                { comment: 'Two processes without a parent meet' },
                ...ids.flatMap(i =>
                    upTo(i - 1).map(j =>
                        transition(
                            [`p${i} == ${NONE}`, `p${j} == ${NONE}`],
                            [`x${i} <= CPD`, `x${j} <= CPD`],
                            [`p${i} = ${j}`],
                            [`x${i}`, `x${j}`]
                        )
                    )
                ),
                { comment: 'Only one is left, and the election ends (health: final)' },
                transition(
                    [`p == ${VOTING}`, ...firstLeads],
                    [],
                    [`p = ${ELECTED}`],
                    ids.map(i => `x${i}`)
                )
            ],
            specs: {
                as: {
                    name: 'ParentsAreLower',
                    valid: true,
                    sentence: 'A parent always has a lower number than its child.',
                    property: always(all(ids.map(i => `p${i} < ${i}`)))
                },
                bs: {
                    name: 'ThreeStayRoots',
                    valid: false,
                    minSize: 3,
                    sentence: 'There are always three processes without a parent.',
                    property: always(any(choices(ids, 3).map(three => `(${all(three.map(i => `p${i} == ${NONE}`))})`)))
                },
                al: {
                    name: 'FirstLeads',
                    valid: true,
                    sentence: 'Inevitably only process 1 has no parent.',
                    property: inevitable(all(firstLeads))
                },
                bl: {
                    name: 'FirstAdoptsThird',
                    valid: false,
                    minSize: 3,
                    sentence: 'Inevitably process 1 is the parent of process 3.',
                    property: inevitable('p3 == 1')
                },
                m1: {
                    name: 'ParentBeforeChild',
                    valid: size < 3,
                    sentence: 'Process 2 has no child until it has a parent.',
                    property: until(size < 3 ? 'TRUE' : all(ids.slice(2).map(i => `p${i} != 2`)), `p2 != ${NONE}`)
                },
                m2: {
                    name: 'ParentStays',
                    valid: true,
                    minSize: 3,
                    sentence: 'Once process 3 has a parent, it always has one.',
                    property: stable(`p3 != ${NONE}`)
                },
                m3: {
                    name: 'CanTakeThree',
                    valid: true,
                    sentence: 'The election can still be open after 3 time units.',
                    property: reachableAfter(3, `p == ${VOTING}`)
                },
                m4: {
                    name: 'ThreeVotesSuffice',
                    valid: size < 5,
                    sentence: 'Three votes and the closing transition always elect a leader.',
                    property: withinTransitions(4, `p == ${ELECTED}`, `\\forall time(p == ${ELECTED})`)
                }
            }
        };
    }
};
