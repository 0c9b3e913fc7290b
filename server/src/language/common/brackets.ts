export const CLOSER_OF: Readonly<Partial<Record<string, string>>> = { '(': ')', '[': ']', '{': '}' };
export const CLOSERS: readonly string[] = [')', ']', '}'];
