import { SymbolKind } from 'vscode-languageserver';
import type { TextRange } from '../../language/common/problems.js';
import type { NameKind } from './names.js';

export interface OutlineEntry {
    readonly name: string;
    readonly kind: SymbolKind;
    readonly whole: TextRange;
    /** The part to select. */
    readonly head: TextRange;
    readonly detail?: string;
    readonly children?: readonly OutlineEntry[];
}

export const SYMBOL_KINDS: Readonly<Record<NameKind, SymbolKind>> = {
    constant: SymbolKind.Constant,
    clock: SymbolKind.Event,
    control: SymbolKind.Variable,
    predicate: SymbolKind.Function,
    channel: SymbolKind.Interface,
    field: SymbolKind.Field,
    type: SymbolKind.Struct,
    function: SymbolKind.Function,
    template: SymbolKind.Class,
    location: SymbolKind.EnumMember
};

/** An outline that long is no use. */
export const MAX_ITEMS_LISTED = 500;
