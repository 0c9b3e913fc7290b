import type { FromDrawing, Question, Questions, ToDrawing } from '../messages.js';

// The page's line to the extension.

/** What outlasts a reload of the window. */
export interface Remembered {
    readonly template?: string;
    readonly isSnapping?: boolean;
    readonly tab?: string;
}

export type News = Exclude<ToDrawing, { kind: 'answer' }>;

const api = acquireVsCodeApi<Remembered>();
const waiting = new Map<number, (answer: unknown) => void>();
let lastId = 0;

export function post(message: FromDrawing): void {
    api.postMessage(message);
}

export function ask<Topic extends keyof Questions>(
    topic: Topic,
    about: Questions[Topic][0]
): Promise<Questions[Topic][1]> {
    lastId++;
    post({ kind: 'ask', id: lastId, ...({ topic, about } as Question) });
    return new Promise(resolve => waiting.set(lastId, resolve as (answer: unknown) => void));
}

export function listen(onNews: (news: News) => void): void {
    window.addEventListener('message', ({ data }: MessageEvent<ToDrawing>) => {
        if (data.kind === 'answer') {
            waiting.get(data.id)?.(data.answer);
            waiting.delete(data.id);
        } else {
            onNews(data);
        }
    });
}

export function remembered(): Remembered {
    return api.getState() ?? {};
}

export function remember(change: Remembered): void {
    api.setState({ ...remembered(), ...change });
}
