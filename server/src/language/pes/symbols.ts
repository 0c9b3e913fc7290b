import * as ast from './generated/ast.js';
import { rangeOf } from '../common/node-range.js';
import type { TextRange } from '../common/problems.js';

export type SymbolKind = 'constant' | 'clock' | 'control' | 'predicate';

export interface PesSymbol {
    readonly name: string;
    readonly kind: SymbolKind;
    /** Its number among its kind, as the model counts: clocks from 1, since clock 0 is the constant zero. */
    readonly index: number;
    readonly node: ast.Declaration;
    /** Where the name is declared. */
    readonly range: TextRange;
}

export const KIND_NAMES: Readonly<Record<SymbolKind, string>> = {
    constant: 'constant',
    clock: 'clock',
    control: 'control variable',
    predicate: 'predicate'
};

/** The names of a file, which share one namespace. Of two declarations of a name, the first counts. */
export class SymbolTable {
    readonly byName: Map<string, PesSymbol> = new Map();
    readonly byKind: Readonly<Record<SymbolKind, PesSymbol[]>> = {
        constant: [],
        clock: [],
        control: [],
        predicate: []
    };
    readonly duplicates: PesSymbol[] = [];

    constructor(file: ast.PesFile) {
        for (const section of file.sections) {
            if (ast.isConstant(section)) {
                this.declare(section, 'constant');
            } else if (ast.isClocksSection(section) || ast.isControlSection(section)) {
                section.members.forEach(member => this.declare(member, ast.isClock(member) ? 'clock' : 'control'));
            } else if (ast.isEquationsSection(section)) {
                section.equations.forEach(equation => this.declare(equation, 'predicate'));
            }
        }
    }

    private declare(node: ast.Declaration, kind: SymbolKind): void {
        const symbol: PesSymbol = {
            name: node.name,
            kind,
            node,
            index: this.byKind[kind].length + Number(kind === 'clock'),
            range: rangeOf(node, 'name')
        };
        if (this.byName.has(node.name)) {
            this.duplicates.push(symbol);
        } else {
            this.byName.set(node.name, symbol);
            this.byKind[kind].push(symbol);
        }
    }
}
