/** Editors turn [label](target) in a message into a link, and a message may quote the user's text. */
export function withoutLinks(message: string): string {
    return message.replaceAll('](', '] (');
}
