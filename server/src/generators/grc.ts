import { GRC_NETWORK } from './networks/grc.js';
import { always, inevitable, leadsTo, until, untilOnBusyRuns } from './properties.js';
import { any, transition, upTo, type Protocol } from './protocol.js';

export const GRC: Protocol<'FAR' | 'NEAR' | 'CROSSING' | 'UP' | 'LOWERING' | 'DOWN' | 'RAISING'> = {
    title: 'The generalized railroad crossing',
    healthNote: [
        'Model health finds a timelock, which the published model has too: if a train approaches just as the last one',
        'has left, the controller must lower a gate that is still down. Some transitions need another timing to fire.'
    ],
    members: 'trains',
    minSize: 1,
    maxSize: 200,
    network: GRC_NETWORK,
    states: { FAR: 0, NEAR: 1, CROSSING: 2, UP: 0, LOWERING: 1, DOWN: 2, RAISING: 3 },
    parameters: () => [
        { name: 'CCD', value: 1, meaning: "the controller's longest delay" },
        { name: 'CGLT', value: 2, meaning: 'the time to lower the gate' },
        { name: 'CGRT', value: 2, meaning: 'the time to raise it' },
        { name: 'CTP', value: 4, meaning: "the time from a train's signal to its arrival" },
        { name: 'CTDL', value: 1, meaning: 'the shortest crossing' },
        { name: 'CTDU', value: 15, meaning: 'the longest crossing' },
        { name: 'CWAIT', value: 30, meaning: 'the longest that road users should wait' }
    ],
    instantiate(size, { FAR, NEAR, CROSSING, UP, LOWERING, DOWN, RAISING }) {
        const trains = upTo(size);
        const gate = `p${size + 1}`;
        const gateClock = `x${size + 1}`;
        const controller = `p${size + 2}`;
        const controllerClock = `x${size + 2}`;
        const mustRaise = 2 * size + 1;
        const train = (
            i: number,
            [from, to]: string[],
            [before, after]: number[],
            guard: string[],
            resets: string[]
        ): string =>
            transition(
                [`p${i} == ${from}`, `${controller} == ${before}`],
                guard,
                [`p${i} = ${to}`, `${controller} = ${after}`],
                resets
            );
        const signal = ([from, to]: string[], [before, after]: number[]): string =>
            transition(
                [`${gate} == ${from}`, `${controller} == ${before}`],
                [],
                [`${gate} = ${to}`, `${controller} = ${after}`],
                [gateClock]
            );
        const counts = upTo(size - 1);
        const someoneNear = any(trains.map(i => `p${i} == ${NEAR}`));
        return {
            clocks: upTo(size + 2).map(i => `x${i}`),
            controls: upTo(size + 2).map(i => `p${i}`),
            legend:
                `The trains come first, then the gate ${gate} and the controller ${controller}. The controller is at 0 when idle, at k when k trains\n` +
                `are about and it has yet to lower the gate, at ${size} + k when it has, and at ${mustRaise} when it has yet to raise it.`,
            initially: upTo(size + 2).map(i => `x${i} == 0`),
            invariants: [
                ...trains.flatMap(i => [`p${i} == ${NEAR} -> x${i} <= CTP`, `p${i} == ${CROSSING} -> x${i} <= CTDU`]),
                `${gate} == ${LOWERING} -> ${gateClock} <= CGLT`,
                `${gate} == ${RAISING} -> ${gateClock} <= CGRT`,
                ...[...trains, mustRaise].map(state => `${controller} == ${state} -> ${controllerClock} <= CCD`)
            ],
            transitions: [
                { comment: 'A train approaches' },
                ...trains.flatMap(i => [
                    ...[0, mustRaise].map(before => train(i, [FAR, NEAR], [before, 1], [], [`x${i}`, controllerClock])),
                    ...counts.flatMap(count =>
                        [count, size + count].map(before => train(i, [FAR, NEAR], [before, before + 1], [], [`x${i}`]))
                    )
                ]),
                { comment: 'It arrives' },
                ...trains.map(i =>
                    transition([`p${i} == ${NEAR}`], [`x${i} == CTP`], [`p${i} = ${CROSSING}`], [`x${i}`])
                ),
                { comment: 'It leaves' },
                ...trains.flatMap(i => [
                    ...[1, size + 1].map(before =>
                        train(i, [CROSSING, FAR], [before, mustRaise], [`x${i} >= CTDL`], [controllerClock])
                    ),
                    ...counts
                        .toReversed()
                        .flatMap(count =>
                            [count, size + count].map(after =>
                                train(i, [CROSSING, FAR], [after + 1, after], [`x${i} >= CTDL`], [])
                            )
                        )
                ]),
                { comment: 'The controller signals the gate' },
                ...[DOWN, LOWERING].map(from => signal([from, RAISING], [mustRaise, 0])),
                ...trains.flatMap(count => [UP, RAISING].map(from => signal([from, LOWERING], [count, size + count]))),
                { comment: 'The gate comes to rest' },
                transition([`${gate} == ${RAISING}`], [`${gateClock} == CGRT`], [`${gate} = ${UP}`]),
                transition([`${gate} == ${LOWERING}`], [`${gateClock} == CGLT`], [`${gate} = ${DOWN}`])
            ],
            specs: {
                as: {
                    name: 'GateIsDown',
                    valid: true,
                    sentence: 'While train 1 crosses, the gate is down.',
                    property: always(`p1 != ${CROSSING} || ${gate} == ${DOWN}`)
                },
                bs: {
                    name: 'RaisingIsUndisturbed',
                    valid: false,
                    sentence: 'While the gate rises, no single train makes the controller lower it.',
                    property: always(`${gate} != ${RAISING} || ${controller} != 1`)
                },
                al: {
                    name: 'GateGetsUp',
                    valid: true,
                    sentence: 'Inevitably the gate is up.',
                    property: inevitable(`${gate} == ${UP}`)
                },
                bl: {
                    name: 'TrainComes',
                    valid: false,
                    sentence: 'Inevitably some train is near.',
                    property: inevitable(someoneNear)
                },
                m1: {
                    name: 'GateReopens',
                    valid: false,
                    sentence: 'Whenever the gate is down, it inevitably comes up.',
                    property: leadsTo(`${gate} == ${DOWN}`, `${gate} == ${UP}`)
                },
                m2: {
                    name: 'GateReopensInTime',
                    valid: false,
                    sentence: 'Whenever the gate is down, it comes up within CWAIT.',
                    property: leadsTo(`${gate} == ${DOWN}`, `${gate} == ${UP}`, 'CWAIT')
                },
                m3: {
                    name: 'OneAtATime',
                    valid: false,
                    minSize: 2,
                    sentence: 'Trains 1 and 2 never cross together.',
                    property: always(`p1 != ${CROSSING} || p2 != ${CROSSING}`)
                },
                m4: {
                    name: 'UpUntilTrainIfBusy',
                    valid: true,
                    sentence: 'On runs with infinitely many transitions, the gate is up until a train is near.',
                    property: untilOnBusyRuns(`${gate} == ${UP}`, someoneNear)
                },
                m4ap: {
                    name: 'UpUntilTrain',
                    valid: false,
                    sentence: 'The same on all runs, so a train has to come.',
                    property: until(`${gate} == ${UP}`, someoneNear)
                }
            }
        };
    }
};
