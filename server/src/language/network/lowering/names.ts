// What a name stands for, the names that are built in, and advice on those that are not declared.
import { AstUtils } from 'langium';
import { ANY_INTEGER } from '../../../model/expression.js';
import { problem, quote, replaceWith, type Problem, type TextRange } from '../../common/problems.js';
import { closestTo } from '../../common/suggestions.js';
import { BACKSLASH_OPERATORS } from '../../logic/vocabulary.js';
import * as ast from '../generated/ast.js';
import { rangeOfName } from '../ranges.js';
import { REAL_CONSTANTS } from '../real-constants.js';
import { declaredBy, scopeAt } from '../scopes.js';
import { boundedInt, DOUBLE, WIDE_INT } from '../types.js';
import type { Value } from '../values.js';
import type { Build } from './build.js';
import { constantValue } from './operands.js';
import { Rejection } from './rejection.js';

type Referrer = ast.Name | ast.Type | ast.TemplateName;

const RANGES = {
    INT8: boundedInt(-128, 127),
    UINT8: boundedInt(0, 255),
    INT16: boundedInt(-32768, 32767),
    UINT16: boundedInt(0, 65535),
    INT32: boundedInt(ANY_INTEGER.min, ANY_INTEGER.max)
};
const BUILT_IN = new Map(
    Object.entries(RANGES).flatMap(([name, type]): [string, Value][] => [
        [`${name.toLowerCase()}_t`, { kind: 'type', type, isConstant: false }],
        [`${name}_MIN`, constantValue(type.min, WIDE_INT)],
        [`${name}_MAX`, constantValue(type.max, WIDE_INT)]
    ])
);
REAL_CONSTANTS.forEach(({ value }, name) => BUILT_IN.set(name, constantValue(value, DOUBLE)));

export const ONLY_IN_PROPERTIES =
    "Only a query or a formula can name a process's locations and variables. Processes share a global variable instead.";

const FREE_CHOICE = 'For a free choice, give the edge a select, as in select i : int[0, 5].';
/** What to write for the functions and the types of other languages. */
const OTHER_FUNCTIONS = new Map([
    ['rand', `random(5) draws a double from 0 up to 5. ${FREE_CHOICE}`],
    ['min', 'The smaller of two numbers is a <? b.'],
    ['max', 'The larger of two numbers is a >? b.'],
    ['sizeof', 'Keep the size of an array in a constant.']
]);
const OTHER_TYPES = new Map([
    ['boolean', "Write 'bool'."],
    ['channel', "Write 'chan'."],
    ...['float', 'real'].map(name => [name, "Write 'double'."] as const),
    ...['integer', 'long', 'short', 'char', 'byte', 'uint'].map(
        name => [name, "Write 'int', or give a range, as in int[0, 255]."] as const
    )
]);

/** What a name stands for, or undefined if it is not declared. */
export function lookUp(build: Build, node: Referrer): Value | undefined {
    const { ref: declaration, $refText: name } = node.declaration!;
    const bound = declaration && build.bindings.get(declaration);
    build.used.add(declaration ?? name);
    return bound ?? build.outside.get(name) ?? (declaration ? { kind: 'broken' } : BUILT_IN.get(name));
}

/** Like `lookUp`, but rejects a name that is unknown or whose declaration has an error. */
export function resolve(build: Build, node: Referrer, range: TextRange): Value {
    const value = lookUp(build, node);
    if (!value || value.kind === 'broken') {
        throw new Rejection(value ? undefined : explainUnknown(build, node, range));
    }
    return value;
}

function explainUnknown(build: Build, node: Referrer, range: TextRange): Problem {
    const name = node.declaration!.$refText;
    const isCalled = ast.isCall(node.$container) && node.$containerProperty === 'receiver';
    const root = AstUtils.findRootNode(node);
    if (isCalled && build.imported.includes(name)) {
        const message = 'External functions are not supported. Write them as functions of the network.';
        return problem('unsupported', range, message);
    }
    if (isCalled && ['fpclassify', 'isunordered'].includes(name)) {
        return problem(
            'unsupported',
            range,
            `${quote(name)} is not supported. Use isnan, isinf, isfinite or isnormal.`
        );
    }
    if (isCalled && ['spawn', 'exit', 'numOf'].includes(name)) {
        const message = 'Dynamic templates are not supported. List each process in the system line.';
        return problem('unsupported', range, message);
    }
    if (
        name === 'cost' &&
        ast.isNetwork(root) &&
        !root.items.flatMap(declaredBy).some(declared => declared.name === name)
    ) {
        return problem('unsupported', range, "'cost' is not declared, and the costs of UPPAAL CORA are not supported.");
    }
    if (name === 'deadlock' && ast.isQuery(root) && root.statistic) {
        return problem(
            'unsupported',
            range,
            "'deadlock' is not supported in a statistical query. Ask A[] not deadlock."
        );
    }
    if (name === 'deadlock') {
        return problem(
            'type-mismatch',
            range,
            "'deadlock' can stand only in a query or an equation, outside of any arithmetic."
        );
    }
    const operator = BACKSLASH_OPERATORS.find(candidate => candidate.slice(1).toLowerCase() === name.toLowerCase());
    if (operator && ast.isFormula(root) && node.$containerProperty === 'receiver') {
        return problem(
            'missing-backslash',
            range,
            `'${name}' needs a backslash before it: ${operator}.`,
            replaceWith(range, operator)
        );
    }
    const unknown = `${quote(name)} is not declared`;
    const later = ast.isNetwork(root)
        ? root.items.flatMap(declaredBy).find(declared => declared.name === name)
        : undefined;
    if (ast.isName(node) && (ast.isTemplate(later) || ast.isInstantiation(later))) {
        return problem('type-mismatch', range, `${quote(name)} makes a process. ${ONLY_IN_PROPERTIES}`);
    }
    if (later && rangeOfName(later).offset > range.offset) {
        const line = build.origin.lines.lineAt(rangeOfName(later).offset);
        return problem(
            'unknown-name',
            range,
            `${unknown} until line ${line}. A name must be declared before it is used.`
        );
    }
    if (AstUtils.getContainerOfType(node, ast.isTemplate)?.locations.some(location => location.name === name)) {
        const message = `${quote(name)} is a location, which only a query or a formula can test. Keep what the edge needs to know in a variable.`;
        return problem('unknown-name', range, message);
    }
    const adviceOnType = ast.isType(node) ? OTHER_TYPES.get(name) : undefined;
    const advice = isCalled ? OTHER_FUNCTIONS.get(name) : adviceOnType;
    if (advice) {
        return problem('unknown-name', range, `${unknown}. ${advice}`);
    }
    const processes = [...build.outside.values()].map(value => (value.kind === 'family' ? value.processes[0] : value));
    const owner = processes.find(process => process?.kind === 'process' && process.members.has(name));
    if (owner?.kind === 'process') {
        const meant = `${owner.name}.${name}`;
        return problem(
            'unknown-name',
            range,
            `${quote(name)} belongs to a process. Name that too, as in ${meant}.`,
            replaceWith(range, meant)
        );
    }
    const visible = scopeAt(node)
        .getAllElements()
        .map(element => element.name);
    const words = ast.isType(node) ? ['int', 'bool', 'double', 'clock', 'chan', 'void'] : ['true', 'false'];
    return unknownName(range, `${unknown}.`, name, [
        ...visible,
        ...build.outside.keys(),
        ...words,
        ...(ast.isNetwork(root) ? [] : ['deadlock'])
    ]);
}

export function unknownName(range: TextRange, message: string, name: string, known: Iterable<string>): Problem {
    const meant = closestTo(name, known);
    return meant
        ? problem('unknown-name', range, `${message} Did you mean '${meant}'?`, replaceWith(range, meant))
        : problem('unknown-name', range, message);
}

/** Reports the names that one block declares twice. */
export function reportDuplicates(build: Build, declarations: readonly ast.Named[]): void {
    const seen = new Map<string, ast.Named>();
    for (const declaration of declarations) {
        const first = seen.get(declaration.name) ?? declaration;
        seen.set(declaration.name, first);
        if (first !== declaration) {
            const line = build.origin.lines.lineAt(rangeOfName(first).offset);
            build.report(
                'duplicate-name',
                rangeOfName(declaration),
                `${quote(declaration.name)} is already declared, at line ${line}.`
            );
        }
    }
}
