const MAX_LISTED = 6;

/** Markdown that shows the text as it is. Only a backtick could end it early, and none belongs in a model. */
export function code(text: string): string {
    return `\`${text.replaceAll('`', "'").replace(/\s+/g, ' ')}\``;
}

export function codeBlock(text: string, language: 'pes' | 'uppaal' | 'tchecker' = 'pes'): string {
    return `\`\`\`${language}\n${text.replaceAll('`', "'")}\n\`\`\``;
}

/** The first few entries under a heading, or `otherwise` if there are none. */
export function listing<T>(
    heading: string,
    entries: readonly T[],
    describe: (entry: T) => string,
    otherwise: string
): string {
    const lines = entries.slice(0, MAX_LISTED).map(entry => `- ${describe(entry)}`);
    const rest = entries.length > MAX_LISTED ? [`- and ${entries.length - MAX_LISTED} more`] : [];
    return entries.length === 0 ? otherwise : [heading, ...lines, ...rest].join('\n');
}

/** The first few on one line. */
export function enumeration(entries: readonly string[]): string {
    return (
        entries.slice(0, MAX_LISTED).join(', ') +
        (entries.length > MAX_LISTED ? ` and ${entries.length - MAX_LISTED} more` : '')
    );
}
