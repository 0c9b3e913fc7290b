import { RuntimeFault } from '../../model/runtime-fault.js';
import type { Observable } from '../../model/statistical-query.js';
import { Motion } from '../../stepper/compile/clock-motion.js';
import type { Pending } from '../../stepper/compile/compiler.js';
import type { Stepper } from '../../stepper/stepper.js';

/** An expression that a query asks for, compiled. */
export class ObservedValue {
    readonly changesWithTime: boolean;
    /** Whether it is a straight line during every delay, so that both ends say all. */
    readonly isLinear: boolean;
    private readonly pending: Pending<() => number>;
    private compiled: (() => number) | undefined;

    constructor(
        { compiler }: Stepper,
        private readonly observable: Observable
    ) {
        const { expression } = observable;
        this.pending = compiler.value(expression);
        this.changesWithTime = compiler.motion.changesWithTime(expression);
        const isPlainClock = expression.kind === 'read' && expression.place.space === 'clock';
        this.isLinear =
            !this.changesWithTime || (isPlainClock && compiler.motion.of(expression.place) !== Motion.Curved);
    }

    read(): number {
        this.compiled ??= this.pending();
        const value = this.compiled();
        if (!Number.isFinite(value)) {
            throw new RuntimeFault(this.observable.span, `This gives ${value}, which cannot be averaged or plotted.`);
        }
        return value;
    }
}
