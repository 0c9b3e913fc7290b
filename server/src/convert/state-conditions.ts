// Writes a formula about a single state as a condition of a query. The two notations differ: in a formula, `!` takes a
// whole comparison, and `->` stands for `imply`.

import { AstUtils, type AstNode } from 'langium';
import { isQuantified } from '../language/network/generated/ast.js';
import { rangeOfNode } from '../language/network/ranges.js';
import { withoutGroups, type Phrase, type PhraseOf } from '../language/network/lowering/phrases.js';
import type { PesReading } from '../language/pes/read-pes.js';
import { withoutComments } from '../model/comments.js';
import { allSubformulas } from '../model/formula.js';

const TRUTHS: ReadonlyMap<string, string> = new Map([
    ['TRUE', 'true'],
    ['FALSE', 'false']
]);

const WORDS_ABOUT_TIME = ['AbleWaitInf', 'UnableWaitInf'];

/** Equations that name each other twice can double in length at each step. */
const MAX_LENGTH = 100_000;

/** Thrown at a part that no query can state. */
class NoCondition extends Error {}

/** In parentheses, unless it is a single name, call or group. */
export function grouped(condition: string): string {
    let outline = condition;
    for (let last = ''; last !== outline;) {
        last = outline;
        outline = outline.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_');
    }
    return /^[\w.$#]+$/.test(outline) ? condition : `(${condition})`;
}

export class ConditionWriter {
    /** The equations that are being written out in place of their names. */
    private readonly open = new Set<string>();
    /** The offsets at which the brackets of an update end. */
    private readonly updateEnds: ReadonlySet<number>;

    constructor(
        private readonly reading: PesReading,
        private readonly bodies: ReadonlyMap<string, Phrase>
    ) {
        const parts = reading.model!.equations.flatMap(({ body }) => allSubformulas(body));
        this.updateEnds = new Set(parts.flatMap(part => (part.kind === 'update' ? [part.updateSpan.end] : [])));
    }

    /** Undefined if the formula is about more than one state. */
    write(phrase: Phrase): string | undefined {
        try {
            return this.text(withoutGroups(phrase));
        } catch (error) {
            if (error instanceof NoCondition) {
                this.open.clear();
                return undefined;
            }
            throw error;
        }
    }

    /** As in `forall (i : id_t)`. */
    quantifier({ node }: PhraseOf<'quantified'>): string {
        const { offset, end } = rangeOfNode(node.binder);
        const binder = withoutComments(this.reading.syntax.lines.text.slice(offset, end));
        return `${node.quantifier} (${binder.replace(/\s+/g, ' ')})`;
    }

    private text(phrase: Phrase): string {
        const list = (parts: readonly Phrase[], separator: string): string =>
            parts.map(part => this.text(part)).join(separator);
        switch (phrase.kind) {
            case 'name':
                return this.name(phrase);
            case 'numeral':
                return phrase.digits;
            case 'truth':
                return String(phrase.value);
            case 'text':
                return phrase.text;
            case 'group':
                return `(${this.text(withoutGroups(phrase))})`;
            case 'not':
                return `!${grouped(this.text(phrase.operand))}`;
            case 'prefix':
                return `${phrase.op}${grouped(this.text(phrase.operand))}`;
            case 'and':
                return list(phrase.operands, ' && ');
            case 'or':
                return list(phrase.operands, ' || ');
            case 'binary':
                return list([phrase.left, phrase.right], ` ${phrase.op} `);
            case 'implies':
                return `${grouped(this.text(phrase.left))} imply ${grouped(this.text(phrase.right))}`;
            case 'conditional':
                return `${this.text(phrase.test)} ? ${list([phrase.then, phrase.otherwise], ' : ')}`;
            case 'member':
                return `${this.text(phrase.receiver)}.${phrase.name}`;
            case 'call':
                return `${this.text(phrase.receiver)}(${list(phrase.entries, ', ')})`;
            case 'index':
                return this.indexed(phrase);
            case 'quantified':
                return `${this.quantifier(phrase)} ${this.text(phrase.body)}`;
            default:
                throw new NoCondition();
        }
    }

    private name(phrase: PhraseOf<'name'>): string {
        const { name, node } = phrase;
        const { symbols, network } = this.reading;
        if (node.declaration.ref || network!.instance!.names.has(name)) {
            return name;
        }
        if (symbols.byName.get(name)?.kind === 'clock' || WORDS_ABOUT_TIME.includes(name) || this.open.has(name)) {
            throw new NoCondition();
        }
        const body = this.bodies.get(name);
        if (!body) {
            return TRUTHS.get(name) ?? name;
        }
        this.open.add(name);
        const inPlace = grouped(this.text(withoutGroups(body)));
        this.open.delete(name);
        // A quantifier around the name must not capture a word of the equation.
        const words = new Set(inPlace.match(/[\w$#]+/g));
        if (inPlace.length > MAX_LENGTH || bindersAround(node).some(binder => words.has(binder))) {
            throw new NoCondition();
        }
        return inPlace;
    }

    private indexed({ receiver, entries, isBraced, span }: PhraseOf<'index'>): string {
        if (isBraced || entries.length !== 1 || this.updateEnds.has(span.end)) {
            throw new NoCondition();
        }
        return `${this.text(receiver)}[${this.text(entries[0])}]`;
    }
}

function bindersAround(node: AstNode): string[] {
    const quantified = AstUtils.getContainerOfType(node.$container, isQuantified);
    return quantified ? [quantified.binder.name, ...bindersAround(quantified)] : [];
}
