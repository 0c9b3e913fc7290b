import { PATHOS_NETWORK } from './networks/pathos.js';
import { always, inevitable, leadsTo, reachable, until, untilOnBusyRuns } from './properties.js';
import { all, any, choices, transition, upTo, type Protocol } from './protocol.js';

export const PATHOS: Protocol<'IDLE' | 'RUNNING' | 'PENDING'> = {
    title: 'The PATHO operating system: periodic tasks on one processor, the lowest number first',
    members: 'tasks',
    minSize: 3,
    maxSize: 100,
    network: PATHOS_NETWORK,
    states: { IDLE: 0, RUNNING: 1, PENDING: 2 },
    parameters: size => [
        { name: 'CPERIOD', value: size, meaning: 'the shortest time between two releases of a task' },
        { name: 'CPERIODUNIT', value: size - 1, meaning: 'the longest that a task may be pending' },
        { name: 'CPERIODUNITMTWO', value: size - 3, meaning: 'a deadline that is too tight' }
    ],
    instantiate(size, { IDLE, RUNNING, PENDING }) {
        const ids = upTo(size);
        const others = (i: number): number[] => ids.filter(j => j !== i);
        const secondNotRunning = `p2 == ${IDLE} || p2 == ${PENDING}`;
        return {
            clocks: ids.flatMap(i => [`x${i}`, `y${i}`]),
            controls: ids.map(i => `p${i}`),
            legend: 'p1, p2, ... are the tasks. xi counts from the release of task i, and yi from the start of its run.',
            initially: ids.map(i => `x${i} >= CPERIOD`),
            invariants: ids.map(i => `p${i} == ${RUNNING} -> y${i} <= 1`),
            transitions: [
                { comment: 'A task is released and runs at once' },
                ...ids.map(i =>
                    transition(
                        [
                            `p${i} == ${IDLE}`,
                            ...others(i).map(j => (j < i ? `p${j} == ${IDLE}` : `p${j} != ${RUNNING}`))
                        ],
                        [`x${i} >= CPERIOD`],
                        [`p${i} = ${RUNNING}`],
                        [`x${i}`, `y${i}`]
                    )
                ),
                { comment: 'It is released and has to wait' },
                ...ids.map(i =>
                    transition(
                        [
                            `p${i} == ${IDLE}`,
                            `(${any(others(i).map(j => (j < i ? `p${j} != ${IDLE}` : `p${j} == ${RUNNING}`)))})`
                        ],
                        [`x${i} >= CPERIOD`],
                        [`p${i} = ${PENDING}`],
                        [`x${i}`]
                    )
                ),
                { comment: 'It ends, and none is pending' },
                ...ids.map(i =>
                    transition(
                        [`p${i} == ${RUNNING}`, ...others(i).map(j => `p${j} != ${PENDING}`)],
                        [`y${i} <= 1`],
                        [`p${i} = ${IDLE}`]
                    )
                ),
                { comment: 'It ends, and the first pending task takes over' },
                ...ids.flatMap(i =>
                    others(i).map(j =>
                        transition(
                            [
                                `p${i} == ${RUNNING}`,
                                `p${j} == ${PENDING}`,
                                ...others(i)
                                    .filter(k => k < j)
                                    .map(k => `p${k} == ${IDLE}`)
                            ],
                            [`y${i} <= 1`, `x${j} <= CPERIODUNIT`],
                            [`p${i} = ${IDLE}`, `p${j} = ${RUNNING}`],
                            [`y${j}`]
                        )
                    )
                )
            ],
            specs: {
                as: {
                    name: 'LastMeetsDeadline',
                    valid: true,
                    sentence: 'The last task is never pending for longer than CPERIODUNIT.',
                    property: always(`p${size} != ${PENDING} || x${size} <= CPERIODUNIT`)
                },
                bs: {
                    name: 'LastMeetsTightDeadline',
                    valid: false,
                    sentence: 'It is never pending for longer than CPERIODUNITMTWO.',
                    property: always(`p${size} != ${PENDING} || x${size} <= CPERIODUNITMTWO`)
                },
                al: {
                    name: 'TwoGetIdle',
                    valid: true,
                    sentence: 'Inevitably two tasks are idle.',
                    property: inevitable(any(choices(ids, 2).map(two => `(${all(two.map(i => `p${i} == ${IDLE}`))})`)))
                },
                bl: {
                    name: 'FirstRuns',
                    valid: false,
                    sentence: 'Inevitably task 1 runs.',
                    property: inevitable(`p1 == ${RUNNING}`)
                },
                m1: {
                    name: 'FirstFinishes',
                    valid: true,
                    sentence: 'Whenever task 1 runs, it inevitably ends.',
                    property: leadsTo(`p1 == ${RUNNING}`, `p1 == ${IDLE}`)
                },
                m2: {
                    name: 'ThirdCanStarve',
                    valid: false,
                    sentence: 'Task 3 can be pending while time passes for ever.',
                    property: reachable(`p3 == ${PENDING} && AbleWaitInf`)
                },
                m3: {
                    name: 'SecondGetsToRun',
                    valid: false,
                    sentence: 'Task 2 is idle or pending until it runs, and it does.',
                    property: until(secondNotRunning, `p2 == ${RUNNING}`)
                },
                m4: {
                    name: 'SecondGetsToRunIfBusy',
                    valid: false,
                    sentence: 'The same, on runs with infinitely many transitions.',
                    property: untilOnBusyRuns(secondNotRunning, `p2 == ${RUNNING}`)
                }
            }
        };
    }
};
