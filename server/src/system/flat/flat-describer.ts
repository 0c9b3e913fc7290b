import type { Condition } from '../../model/automaton.js';
import { conjunctsOf, holds } from '../../model/conditions.js';
import type { Model } from '../../model/model.js';
import { excerpt } from '../../model/span.js';
import type { Describer, TimeLimit, WrittenTransition } from '../describer.js';

export class FlatDescriber implements Describer {
    readonly writtenCount: number;

    constructor(private readonly model: Model) {
        this.writtenCount = model.transitions.length;
    }

    writtenOf(edge: number): number {
        return edge;
    }

    written(number: number): WrittenTransition {
        const { span } = this.model.transitions[number];
        return { span, text: excerpt(this.model.source, span, 100) };
    }

    participation(): undefined {
        return undefined;
    }

    timeLimits(control: Int32Array): TimeLimit[] {
        return this.model.invariants
            .filter(({ condition }) => holds(condition, control))
            .map(({ span, constraints }) => ({ cause: `the invariant at line ${span.line}`, constraints }));
    }

    obstacles(control: Int32Array): ReturnType<Describer['obstacles']> {
        return this.model.transitions.flatMap(({ condition }, edge) => {
            const failing = conjunctsOf(condition).find(part => !holds(part, control));
            return failing ? [{ edge, reason: `needs ${this.describe(failing)}` }] : [];
        });
    }

    private describe(condition: Condition): string {
        if (condition.kind === 'test') {
            const { name, valueNames } = this.model.controls[condition.variable];
            return `${name} ${condition.op} ${valueNames[condition.value] ?? condition.value}`;
        }
        const operands = condition.kind === 'data' ? [] : condition.operands;
        const parts = operands.map(operand =>
            operand.kind === 'test' ? this.describe(operand) : `(${this.describe(operand)})`
        );
        if (parts.length === 0) {
            return condition.kind === 'and' ? 'TRUE' : 'FALSE';
        }
        return parts.join(condition.kind === 'and' ? ' && ' : ' || ');
    }
}
