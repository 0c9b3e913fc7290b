// Writes TChecker's expressions and statements in the language of networks.

import { quote } from '../../language/common/problems.js';
import type { Origin } from '../../language/network/source.js';
import type { Word } from '../../language/tchecker/declarations.js';
import type { DeclarationLowering } from '../../language/tchecker/lower-declarations.js';
import {
    parseCondition,
    type Command,
    type ProgramExpression,
    type Variable
} from '../../language/tchecker/programs.js';
import { NEGATED } from '../../model/conditions.js';
import type { Notes } from '../portable-model.js';
import { grouped } from '../state-conditions.js';
import { asLines, indented } from '../text-blocks.js';
import type { Names } from './names.js';

export class ProgramWriter {
    /** By TChecker's name, the latest declaration of each local. */
    private readonly locals = new Map<string, { readonly name: string; readonly isArray: boolean }>();

    constructor(
        private readonly file: DeclarationLowering,
        private readonly names: Names,
        private readonly origin: Origin,
        private readonly notes: Notes
    ) {}

    condition(parts: readonly Word[]): string {
        return parts.map(part => this.conjunct(parseCondition(part))).join(' && ');
    }

    /** The commands as a list of assignments, if they are no more than that. */
    assignments(commands: readonly Command[]): string | undefined {
        const plain = commands.filter(command => command.kind === 'assign');
        return plain.length === commands.length ? plain.map(command => this.assignment(command)).join(', ') : undefined;
    }

    block(commands: readonly Command[]): string {
        return `{\n${indented(asLines(...commands.map(command => this.statement(command))))}\n}`;
    }

    private statement(command: Command): string {
        switch (command.kind) {
            case 'assign':
                return `${this.assignment(command)};`;
            case 'local':
                return this.local(command.target, command.value);
            case 'while':
                return `while (${this.expression(command.test)}) ${this.block(command.body)}`;
            case 'if': {
                const otherwise = command.otherwise.length > 0 ? ` else ${this.block(command.otherwise)}` : '';
                return `if (${this.expression(command.test)}) ${this.block(command.then)}${otherwise}`;
            }
        }
    }

    private assignment({ target, value }: Command & { readonly kind: 'assign' }): string {
        return `${this.variable(target)} = ${this.expression(value)}`;
    }

    private local({ name: word, index }: Variable, initial: ProgramExpression | undefined): string {
        const value = initial ? this.expression(initial) : '0';
        const name = this.locals.get(word.text)?.name ?? this.names.fresh(word.text);
        this.locals.set(word.text, { name, isArray: index !== undefined });
        return index ? `int32_t ${name}[${this.expression(index)}];` : `int32_t ${name} = ${value};`;
    }

    private conjunct(part: ProgramExpression): string {
        return part.kind === 'if' ? this.operand(part) : this.expression(part);
    }

    private operand(part: ProgramExpression): string {
        return grouped(this.expression(part));
    }

    private expression(part: ProgramExpression): string {
        switch (part.kind) {
            case 'number':
                return String(part.value);
            case 'variable':
                return this.variable(part);
            case 'not':
                return this.negation(part.operand);
            case 'and':
                return part.operands.map(operand => this.conjunct(operand)).join(' && ');
            case 'comparison': {
                const side = (one: ProgramExpression): string =>
                    one.kind === 'arithmetic' || one.kind === 'number' ? this.expression(one) : this.operand(one);
                return `${side(part.left)} ${part.op} ${side(part.right)}`;
            }
            case 'arithmetic':
                return `${this.operand(part.left)} ${part.op} ${this.operand(part.right)}`;
            case 'if':
                return `${this.operand(part.test)} ? ${this.operand(part.then)} : ${this.operand(part.otherwise)}`;
        }
    }

    /** UPPAAL lets no `!` stand before a comparison of clocks. */
    private negation(part: ProgramExpression): string {
        if (part.kind === 'comparison') {
            return this.expression({ ...part, op: NEGATED[part.op] });
        }
        if (part.kind === 'not' && (part.operand.kind === 'comparison' || part.operand.kind === 'not')) {
            return this.expression(part.operand);
        }
        return `!${this.operand(part)}`;
    }

    /** To TChecker, a single variable is an array of one cell. */
    private variable({ name: word, index }: Variable): string {
        const global = this.file.variables.byName.get(word.text);
        const { name, isArray } = global
            ? { name: this.names.variables.get(word.text)!, isArray: global.size > 1 }
            : this.locals.get(word.text)!;
        if (isArray) {
            return `${name}[${index ? this.expression(index) : 0}]`;
        }
        if (index && (index.kind !== 'number' || index.value !== 0)) {
            const message = `${quote(word.text)} has a single cell, which takes no index in a network. Leave the index out.`;
            this.notes.refuse(this.origin, index, message);
        }
        return name;
    }
}
