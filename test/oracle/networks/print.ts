import { printEquations } from '../print.ts';

/** Loosest first. Brackets are written only where they are needed, which tests the reader's precedence. */
const LEVELS = [
    ['forall', 'exists', 'sum'],
    ['=', 'copy', '+=', '-=', '^='],
    ['?'],
    ['||', 'imply'],
    ['&&'],
    ['|'],
    ['^'],
    ['&'],
    ['==', '!='],
    ['<', '<=', '>=', '>', 'clock'],
    ['<?', '>?'],
    ['<<', '>>'],
    ['+', '-'],
    ['*', '/', '%'],
    ['!', 'minus'],
    ['++', '--']
];
const levelOf = op =>
    LEVELS.some(ops => ops.includes(op)) ? LEVELS.findIndex(ops => ops.includes(op)) : LEVELS.length;
const MIRRORED = { '<': '>', '<=': '>=', '==': '==', '!=': '!=', '>=': '<=', '>': '<' };

export function expression(tree, least = 0) {
    if (typeof tree !== 'object') {
        return tree < 0 && least >= levelOf('minus') ? `(${tree})` : `${tree}`;
    }
    return levelOf(tree[0]) < least ? `(${bare(tree)})` : bare(tree);
}

function bare([op, a, b, c, ...rest]) {
    const level = levelOf(op);
    const process = ([name, id]) => (id === undefined ? name : `${name}(${expression(id)})`);
    switch (op) {
        case '[]':
            return `${expression(a)}[${expression(b)}]`;
        case '.':
            return `${expression(a)}.${b}`;
        case 'of':
            return `${process(a)}.${b}`;
        case 'at':
            return `${process(a)}.s${b}`;
        case 'copy':
            return `${expression(a)} = ${expression(b)}`;
        case 'clock':
            return constraint(a);
        case 'call':
            return `${a}(${[b, c, ...rest]
                .filter(operand => operand !== undefined)
                .map(operand => expression(operand))
                .join(', ')})`;
        case '!':
        case 'minus':
            return `${op === '!' ? op : '-'}${expression(a, level + 1)}`;
        case '++':
        case '--':
            return `${expression(a)}${op}`;
        case '?':
            return `${expression(a, level + 1)} ? ${expression(b, level + 1)} : ${expression(c, level)}`;
        case 'forall':
        case 'exists':
        case 'sum':
            return `${op} (${a} : ${typeName(b)}) ${expression(c, levelOf('?'))}`;
        default:
            return `${expression(a, level)} ${op} ${expression(b, level + 1)}`;
    }
}

function constraint({ x, y, op, bound, isMirrored }) {
    const clocks = [x, ...(y ? [y] : [])].map(clock => expression(clock)).join(' - ');
    const limit = expression(bound, levelOf('+'));
    return isMirrored ? `${limit} ${MIRRORED[op]} ${clocks}` : `${clocks} ${op} ${limit}`;
}

function typeName(type) {
    if (type.name) {
        return type.name;
    }
    if (type.fields) {
        return `struct { ${Object.entries(type.fields)
            .map(([name, field]) => `${variable({ name, type: field })};`)
            .join(' ')} }`;
    }
    return type.kind
        ? `${type.urgent ? 'urgent ' : ''}${type.broadcast ? 'broadcast ' : ''}${type.kind}`
        : `int[${type.min}, ${type.max}]`;
}

function variable({ name, type, isConstant, isReference }) {
    if (type.index) {
        const size = type.index.name ?? type.index.max + 1;
        return variable({ name: `${name}[${size}]`, type: type.of, isConstant, isReference });
    }
    return `${isConstant ? 'const ' : ''}${typeName(type)} ${isReference ? '&' : ''}${name}`;
}

function statement(tree) {
    const [op, a, b, c] = tree;
    switch (op) {
        case 'return':
            return `return ${expression(a)};`;
        case 'let':
            return `${variable(a)} = ${expression(b)};`;
        case 'if':
            return `if (${expression(a)}) ${block(b)}${c ? ` else ${block(c)}` : ''}`;
        case 'each':
            return `for (${a} : ${typeName(b)}) ${block(c)}`;
        case 'while':
            return `while (${expression(a)}) ${block(b)}`;
        default:
            return `${expression(tree)};`;
    }
}

const block = statements => `{ ${statements.map(statement).join(' ')} }`;
const initialiser = value => (Array.isArray(value) ? `{ ${value.map(initialiser).join(', ')} }` : `${value}`);

function declaration(declared) {
    const { typedef, name, result, parameters, body, initial } = declared;
    if (typedef) {
        return `typedef ${typeName({ ...typedef, name: undefined })} ${typedef.name};`;
    }
    if (body) {
        return `${result ? typeName(result) : 'void'} ${name}(${parameters.map(variable).join(', ')}) ${block(body)}`;
    }
    return `${variable(declared)}${initial === undefined ? '' : ` = ${initialiser(initial)}`};`;
}

function edgeText({ from, to, select, guard, sync, updates }) {
    const labels = [
        select && `select ${select.name} : ${typeName(select.type)};`,
        guard !== undefined && `guard ${expression(guard)};`,
        sync && `sync ${expression(sync.channel)}${sync.sends ? '!' : '?'};`,
        updates.length > 0 && `assign ${updates.map(update => expression(update)).join(', ')};`
    ];
    return ['  ', `s${from} -> s${to} {`, ...labels.filter(Boolean), '}'].join(' ');
}

/** Without the channels and functions that nothing names, which only cost time to read. */
function neededDeclarations({ declarations, templates, equations, channelPriorities }) {
    const uses = JSON.stringify([templates, equations, channelPriorities]);
    const isOptional = ({ body, type }) => body !== undefined || (type?.of ?? type)?.kind === 'chan';
    return declarations.filter(declared => !isOptional(declared) || uses.includes(`"${declared.name}"`));
}

/** A state formula as an expression of a query. */
function asExpression({ kind, a, b, name, type, expression: atom }) {
    switch (kind) {
        case 'atom':
            return atom;
        case 'deadlock':
            return kind;
        case 'not':
            return ['!', asExpression(a)];
        case 'all':
        case 'some':
            return [kind === 'all' ? 'forall' : 'exists', name, type, asExpression(a)];
        default:
            return [{ and: '&&', or: '||', implies: 'imply' }[kind], asExpression(a), asExpression(b)];
    }
}

function queryText({ form, p, q }) {
    const [first, second] = [p, q].map(condition => expression(asExpression(condition)));
    return form === '-->' ? `${first} --> ${second}` : `${form} ${first}`;
}

/**
 * The text, the line of each edge and location, and `places` as for a flat system. A network with a `query` is written
 * as an XTA file and `queries`. Each of `questions`, [shorthand, condition], becomes one more equation or query.
 */
export function printNetwork(network, questions = []) {
    const lines = [network.query ? '' : 'NETWORK: {', ...neededDeclarations(network).map(declaration)];
    const lineOf = new Map();
    const addList = (items, textOf) =>
        items.forEach((item, index) => {
            lineOf.set(item, lines.push(textOf(item, index) + (index === items.length - 1 ? ';' : ',')));
        });
    if (network.channelPriorities) {
        lines.push(
            `chan priority ${network.channelPriorities.map(level => level.map(channel => expression(channel)).join(', ')).join(' < ')};`
        );
    }
    const lastGlobalLine = lines.length;
    for (const { name, parameters, declarations, locations, initial = 0, edges } of network.templates) {
        lines.push(
            `process ${name}(${parameters.map(variable).join(', ')}) {`,
            ...declarations.map(own => `  ${declaration(own)}`),
            '  state'
        );
        addList(
            locations,
            ({ invariant }, index) => `   s${index}${invariant === undefined ? '' : ` { ${expression(invariant)} }`}`
        );
        for (const urgency of ['commit', 'urgent']) {
            const names = locations.flatMap((location, index) => (location.urgency === urgency ? [`s${index}`] : []));
            lines.push(...(names.length > 0 ? [`  ${urgency} ${names.join(', ')};`] : []));
        }
        lines.push(`  init s${initial};`, '  trans');
        addList(edges, edgeText);
        lines.push('}');
    }
    for (const { name, template, operands } of network.instances ?? []) {
        lines.push(`${name} = ${template}(${operands.map(operand => expression(operand)).join(', ')});`);
    }
    lines.push(`system ${network.system.map(level => level.join(', ')).join(' < ')};`);
    if (network.query) {
        const queries = [
            queryText(network.query),
            ...questions.map(([shorthand, condition]) => `${shorthand === 'AG' ? 'A[]' : 'E<>'} ${condition}`)
        ];
        return { text: lines.join('\n'), queries, places: new Map(), lineOf, lastGlobalLine };
    }
    lines.push('}', ...(network.formulaClocks?.length ? [`CLOCKS: {${network.formulaClocks.join(', ')}}`] : []));
    const head = lines.join('\n');
    const leafText = f => (f.kind === 'atom' ? expression(f.expression, levelOf('==')) : undefined);
    const places = printEquations(network.equations, lines, { leafText, typeName });
    lines.splice(
        -1,
        0,
        ...questions.map(([shorthand, condition], index) => `1: nu Reach${index} = \\${shorthand}(${condition})`)
    );
    return { text: lines.join('\n'), head, places, lineOf, lastGlobalLine };
}
