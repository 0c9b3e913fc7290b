import { buildQuery, predicateOf } from '../../../query/build-query.js';
import { NO_BOUND } from '../../../system/bounds/lu-bounds.js';
import { systemOf } from '../../../system/system-of.js';
import { failuresOf, holds } from '../../../model/conditions.js';
import { propertiesOf } from '../../../model/model.js';
import { isSatisfiable } from '../../../zones/bounds.js';
import * as ast from '../generated/ast.js';
import type { LoweredFile } from '../lowering/lower-file.js';
import type { Lowering } from '../lowering/lowering.js';
import { at, quote, replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';

export function checkInitialStates(lowering: Lowering, { model, initially }: LoweredFile): void {
    const written = lowering.syntax.value.sections.find(ast.isInitiallySection)?.constraints;
    const control = model.controls.map(variable => variable.initial);
    const invariants = model.invariants.filter(invariant => holds(invariant.condition, control));
    if (!isSatisfiable(model.initially)) {
        lowering.report(
            'no-initial-state',
            written!,
            'No clock values meet all of these constraints, so there is no initial state.'
        );
        return;
    }
    /** The invariants that some of the initial clock values break. */
    const cutting = invariants.filter(invariant =>
        invariant.constraints.some(constraint =>
            failuresOf(constraint).some(failure => isSatisfiable([...model.initially, failure]))
        )
    );
    if (
        cutting.length > 0 &&
        !isSatisfiable([...model.initially, ...cutting.flatMap(invariant => invariant.constraints)])
    ) {
        const culprit =
            cutting.find(invariant => !isSatisfiable([...model.initially, ...invariant.constraints])) ?? cutting[0];
        lowering.report(
            'no-initial-state',
            written ?? culprit.span,
            written
                ? `Every state that INITIALLY allows breaks the invariant at line ${culprit.span.line}, so there is no initial state.`
                : 'This invariant does not hold at the start, when all clocks are 0, so there is no initial state.'
        );
        return;
    }
    if (written && cutting.length > 0) {
        lowering.report(
            'initial-states-cut',
            written,
            `Some of these clock values break the invariant at line ${cutting[0].span.line}. They are not initial states, and are not checked.`
        );
    }
    const unnamed = lowering.symbols.byKind.clock.filter(({ index }) =>
        initially.every(({ clock, minus }) => clock !== index && minus !== index)
    );
    if (written && unnamed.length > 0) {
        const query = buildQuery(model, {
            kind: 'and',
            operands: propertiesOf(model).map(equation => predicateOf(model, equation)),
            span: model.equations[0].span
        });
        // A clock has an LU bound at the start only if it may be compared before it is reset.
        const luBounds = systemOf(model)
            .luAnalysis(query, 1, undefined)
            .at([...control, query.root.id], new Int32Array(2 * query.dimension));
        const mayBeRead = (clock: number): boolean =>
            luBounds[2 * clock] !== NO_BOUND || luBounds[2 * clock + 1] !== NO_BOUND;
        for (const { name } of unnamed.filter(({ index }) => mayBeRead(index))) {
            lowering.report(
                'unnamed-initial-clock',
                written,
                `INITIALLY does not name ${quote(name)}, which may be read before it is reset. It starts at 0 here, but at any value in TimeSolver.`,
                replaceWith(at(rangeOf(written).end), ` && ${name} == 0`, `Add '${name} == 0'`)
            );
        }
    }
}
