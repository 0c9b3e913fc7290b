// Turns an equation into the UPPAAL query that says exactly the same, if there is one, and else into a comment.

import { rangeOf } from '../language/common/node-range.js';
import { quote } from '../language/common/problems.js';
import { deadlockFormula, eventuallyFormula, forEverFormula } from '../language/load/to-pes.js';
import { EXPECTATION } from '../language/load/written-query.js';
import { Phrases, withoutGroups, type Phrase } from '../language/network/lowering/phrases.js';
import * as flat from '../language/pes/generated/ast.js';
import type { PesReading } from '../language/pes/read-pes.js';
import { withoutComments } from '../model/comments.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import { propertiesOf } from '../model/model.js';
import { remark, type Notes, type PortableQuery } from './portable-model.js';
import { withoutDirectives } from './queries.js';
import { ConditionWriter, grouped } from './state-conditions.js';
import { asLines, dedented, wordsOfComment } from './text-blocks.js';

/** `path condition`, or with a premise, `premise --> condition`. */
interface Claim {
    readonly path: 'A[]' | 'E<>' | 'A<>' | 'E[]';
    readonly condition: string;
    readonly premise?: string;
}

const DUALS = { 'A[]': 'E<>', 'E<>': 'A[]', 'A<>': 'E[]', 'E[]': 'A<>' } as const;
const ABOUT_TIMELOCKS = " UPPAAL's A<>, E[] and --> count a run that ends in a timelock, while \\AF and \\EG do not.";

export function queriesOfEquations(reading: PesReading, notes: Notes): PortableQuery[] {
    const { syntax, symbols, model, network } = reading;
    const { lines } = syntax;
    const reader = new ClaimReader(reading);
    const properties = new Set(propertiesOf(model!));
    const hasSeveralStarts = network!.instance!.network.templates.some(({ initial }) => initial.length > 1);
    const formulas = symbols.byKind.predicate.map(({ name, index }) => {
        const formula = properties.has(index) ? reader.queryFor(name) : undefined;
        // An equation is about all initial states, and an `E` query about some.
        return hasSeveralStarts && formula && /^(?:E<>|E\[\]|control:)/.test(formula) ? undefined : formula;
    });
    const comments = commentsByEquation(reading);
    const isAllStated = formulas.every((formula, index) => formula || !properties.has(index));
    return symbols.byKind.predicate.flatMap(({ name, node, range }, index): PortableQuery[] => {
        const formula = formulas[index];
        const { expected, body } = model!.equations[index];
        const said = comments[index];
        if (formula) {
            const comment = asLines(
                withoutDirectives(said.replace(EXPECTATION, '').trim()),
                expected && `expect: ${expected}`
            );
            return [{ name, formula, comment, isSound: true }];
        }
        if (properties.has(index)) {
            const message = `No UPPAAL query says exactly what ${quote(name)} does, so it is kept only as a comment.`;
            notes.add('ignored', { lines }, range, message + (isLiveness(body) ? ABOUT_TIMELOCKS : ''));
        }
        // A helper is part of the queries that name it, unless some property has none.
        const { offset, end } = rangeOf(node);
        const comment = asLines(said, isAllStated ? '' : dedented(lines.text.slice(offset, end)));
        return comment === '' ? [] : [remark(comment)];
    });
}

function isLiveness(body: Formula): boolean {
    return allSubformulas(body).some(
        part => part.kind === 'shorthand' && ['AF', 'EG'].includes(part.operator) && !part.bound
    );
}

/** A comment belongs to the equation that it stands in or beside, or else to the next. */
function commentsByEquation({ syntax, symbols }: PesReading): string[] {
    const { lines, comments, value: file } = syntax;
    const ranges = symbols.byKind.predicate.map(({ node }) => rangeOf(node));
    const sections = file.sections.filter(flat.isEquationsSection).map(section => rangeOf(section));
    const said = ranges.map((): string[] => []);
    for (const { offset, end } of comments) {
        if (sections.some(section => section.offset <= offset && offset < section.end)) {
            const owner = ranges.findIndex(range => lines.lineAt(range.end) >= lines.lineAt(offset));
            said.at(owner)?.push(wordsOfComment(lines.text.slice(offset, end)));
        }
    }
    return said.map(parts => parts.join('\n'));
}

class ClaimReader {
    private readonly bodies = new Map<string, Phrase>();
    private readonly conditions: ConditionWriter;
    /** The equations that are being read, so that a recursive one ends the reading. */
    private readonly open = new Set<string>();

    constructor(private readonly reading: PesReading) {
        const { syntax, symbols, network } = reading;
        const phrases = new Phrases({ lines: syntax.lines });
        symbols.byKind.predicate.forEach(({ name }, index) =>
            this.bodies.set(name, phrases.of(network!.formulas[index].tree!.body, true))
        );
        this.conditions = new ConditionWriter(reading, this.bodies);
    }

    queryFor(name: string): string | undefined {
        const claim = this.claimOfEquation(name);
        if (!claim) {
            return this.gameOf(withoutGroups(this.bodies.get(name)!));
        }
        return claim.premise ? `${claim.premise} --> ${claim.condition}` : `${claim.path} ${claim.condition}`;
    }

    private gameOf(body: Phrase): string | undefined {
        const isGame = body.kind === 'modal' && body.node.operator === '\\Control' && !body.node.bound;
        const objective = isGame ? withoutGroups(body.operands[0]) : undefined;
        if (objective?.kind !== 'modal' || objective.node.bound) {
            return undefined;
        }
        const conditions = objective.operands.map(operand => this.conditions.write(operand));
        if (conditions.includes(undefined)) {
            return undefined;
        }
        const [first, second] = conditions;
        const objectives: Partial<Record<string, string>> = {
            '\\AG': `control: A[] ${first}`,
            '\\AF': `control: A<> ${first}`,
            '\\AU': `control: A[${first} U ${second}]`
        };
        return objectives[objective.node.operator];
    }

    private claimOfEquation(name: string): Claim | undefined {
        const body = this.bodies.get(name);
        if (!body || this.open.has(name)) {
            return undefined;
        }
        this.open.add(name);
        const claim = this.claimOfFixpoint(name, withoutGroups(body)) ?? this.claimOf(body);
        this.open.delete(name);
        return claim;
    }

    private claimOf(phrase: Phrase): Claim | undefined {
        switch (phrase.kind) {
            case 'group':
                return this.claimOf(phrase.inner);
            case 'name':
                return phrase.node.declaration.ref ? undefined : this.claimOfEquation(phrase.name);
            case 'not': {
                const claim = this.claimOf(phrase.operand);
                return claim && !claim.premise
                    ? { path: DUALS[claim.path], condition: `!${grouped(claim.condition)}` }
                    : undefined;
            }
            case 'and':
                return this.joined('A[]', phrase.operands, conditions => conditions.map(grouped).join(' && '));
            case 'or':
                return this.joined('E<>', phrase.operands, conditions => conditions.map(grouped).join(' || '));
            case 'quantified': {
                const path = phrase.node.quantifier === 'forall' ? 'A[]' : 'E<>';
                return this.joined(path, [phrase.body], ([body]) => `${this.conditions.quantifier(phrase)} ${body}`);
            }
            case 'modal':
                return phrase.node.bound ? undefined : this.claimOfShorthand(phrase.node.operator, phrase.operands[0]);
            default:
                return undefined;
        }
    }

    /** `A[]` distributes over conjunctions, and `E<>` over disjunctions. */
    private joined(
        path: Claim['path'],
        operands: readonly Phrase[],
        join: (conditions: string[]) => string
    ): Claim | undefined {
        const claims = operands.map(operand => this.claimOf(operand));
        const isAlike = claims.every(claim => claim?.path === path);
        return isAlike ? { path, condition: join(claims.map(claim => claim!.condition)) } : undefined;
    }

    private claimOfShorthand(operator: string, operand: Phrase): Claim | undefined {
        if (operator !== '\\AG' && operator !== '\\EF') {
            return undefined;
        }
        const condition = this.conditions.write(operand);
        if (condition !== undefined) {
            return { path: operator === '\\AG' ? 'A[]' : 'E<>', condition };
        }
        const inner = withoutGroups(operand);
        if (operator !== '\\AG' || inner.kind !== 'implies') {
            return undefined;
        }
        const premise = this.conditions.write(withoutGroups(inner.left));
        const response = this.claimOf(inner.right);
        return premise !== undefined && response?.path === 'A<>' && !response.premise
            ? { ...response, premise }
            : undefined;
    }

    /** Recognises the fixpoints that `toPes` writes for `A<>` and `E[]`. */
    private claimOfFixpoint(name: string, body: Phrase): Claim | undefined {
        const first = body.kind === 'and' || body.kind === 'or' ? body.operands[0] : undefined;
        const relative = first?.kind === 'modal' ? first.relative : undefined;
        const condition = relative && this.conditions.write(relative);
        if (!relative || condition === undefined) {
            return undefined;
        }
        const { syntax, model, network } = this.reading;
        const textOf = ({ span }: Phrase): string => syntax.lines.text.slice(span.offset, span.end);
        const squeezed = (text: string): string => withoutComments(text).replace(/\s+/g, '');
        const isLeast = model!.equations.find(equation => equation.name === name)!.sign === 'mu';
        const spell = isLeast ? eventuallyFormula : forEverFormula;
        const standard = spell(name, textOf(relative), deadlockFormula(network!.instance!));
        return squeezed(standard) === squeezed(textOf(body)) ? { path: isLeast ? 'A<>' : 'E[]', condition } : undefined;
    }
}
