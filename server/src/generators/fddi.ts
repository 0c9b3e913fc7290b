import { FDDI_NETWORK } from './networks/fddi.js';
import { always, inevitable, leadsTo, reachable, reachableInTurn, until } from './properties.js';
import { all, transition, upTo, type Protocol } from './protocol.js';

export const FDDI: Protocol<'IDLE' | 'SYNC' | 'ASYNC'> = {
    title: 'The FDDI token ring',
    members: 'stations',
    minSize: 2,
    maxSize: 124,
    network: FDDI_NETWORK,
    states: { IDLE: 0, SYNC: 1, ASYNC: 2 },
    parameters: size => [
        { name: 'CSA', value: 20, meaning: "the length of a station's synchronous sending" },
        { name: 'Ctd', value: 0, meaning: 'the time for the token to reach the next station' },
        { name: 'CTRTT', value: 50 * size + 20, meaning: 'the target time for one round of the token' }
    ],
    instantiate(size, { IDLE, SYNC, ASYNC }) {
        const ids = upTo(size);
        const holding = (i: number): string => `p == ${2 * i}`;
        const passOn = (i: number): string[] => [`p = ${(2 * i + 1) % (2 * size)}`, `p${i} = ${IDLE}`];
        return {
            clocks: [...ids.flatMap(i => [`x${i}`, `y${i}`]), 'x'],
            controls: [...ids.map(i => `p${i}`), 'p = 1'],
            legend:
                'p1, p2, ... are the stations. The ring p is at 2i - 1 while the token travels to station i, and at 2i while that holds it.\n' +
                'xi counts from the last arrival of the token at station i, and yi from the arrival before it.',
            initially: ['x == 0', ...ids.flatMap(i => [`x${i} == 0`, `y${i} >= CTRTT`])],
            invariants: ids.flatMap(i => [
                `p == ${2 * i - 1} -> x <= Ctd`,
                `p${i} == ${SYNC} -> x${i} <= CSA`,
                `p${i} == ${ASYNC} -> y${i} <= CTRTT`
            ]),
            transitions: [
                { comment: 'A station takes the token, and passes it on when it is late or has had enough' },
                ...ids.flatMap(i => [
                    transition(
                        [`p == ${2 * i - 1}`, `p${i} == ${IDLE}`],
                        ['x == Ctd'],
                        [`p = ${2 * i}`, `p${i} = ${SYNC}`],
                        [`x${i}`],
                        `y${i} = x${i}`
                    ),
                    transition([holding(i), `p${i} == ${SYNC}`], [`x${i} == CSA`, `y${i} >= CTRTT`], passOn(i), ['x']),
                    transition([holding(i), `p${i} == ${ASYNC}`], [], passOn(i), ['x'])
                ]),
                { comment: 'With an early token, it may go on sending' },
                ...ids.map(i =>
                    transition([`p${i} == ${SYNC}`], [`x${i} == CSA`, `y${i} < CTRTT`], [`p${i} = ${ASYNC}`])
                )
            ],
            specs: {
                as: {
                    name: 'OneSends',
                    valid: true,
                    sentence: 'Stations 1 and 2 never send together.',
                    property: always(`p1 == ${IDLE} || p2 == ${IDLE}`)
                },
                bs: {
                    name: 'AsyncOnSchedule',
                    valid: false,
                    sentence: 'Whenever the ring clock reads 20 times i, station i sends asynchronously.',
                    property: always(all(ids.map(i => `(x < ${20 * i} || x > ${20 * i} || p${i} == ${ASYNC})`)))
                },
                al: {
                    name: 'TokenReachesLast',
                    valid: true,
                    sentence: 'Inevitably the last station holds the token.',
                    property: inevitable(holding(size))
                },
                bl: {
                    name: 'SecondSendsAsync',
                    valid: true,
                    sentence: 'Inevitably station 2 sends asynchronously.',
                    property: inevitable(`p2 == ${ASYNC}`)
                },
                m1: {
                    name: 'FirstFinishes',
                    valid: true,
                    sentence: 'Whenever station 1 sends, it inevitably stops.',
                    property: leadsTo(`p1 != ${IDLE}`, `p1 == ${IDLE}`)
                },
                m2: {
                    name: 'AsyncIsPossible',
                    valid: true,
                    sentence: 'Station 2 can send asynchronously.',
                    property: reachable(`p2 == ${ASYNC}`)
                },
                m3: {
                    name: 'ThirdAwaitsToken',
                    valid: true,
                    minSize: 3,
                    sentence: 'Station 3 is idle until the token is on its way to it.',
                    property: until(`p3 == ${IDLE}`, 'p == 5')
                },
                m4: {
                    name: 'TokenReturns',
                    valid: true,
                    sentence: 'The token can leave for station 1, move on, and come round again.',
                    property: reachableInTurn('p == 1', 'p != 1', 'p == 1')
                }
            }
        };
    }
};
