import { clippingOf } from '../../../../server/src/protocol/clipping.js';
import type { Clipping } from '../../../../server/src/protocol/diagram.js';
import { paste } from './actions.js';
import type { Editor } from './editor.js';

// Copies go through the system's clipboard as JSON, so they can be pasted into any template of any file.

export function useClipboard(editor: Editor): void {
    const { store, canvas } = editor;
    const on = (type: 'copy' | 'cut' | 'paste', action: (data: DataTransfer) => void): void =>
        document.addEventListener(type, event => {
            if (document.activeElement === canvas.element && store.template && event.clipboardData) {
                event.preventDefault();
                action(event.clipboardData);
            }
        });
    const copy = (data: DataTransfer): void => {
        if (store.current) {
            data.setData('text/plain', JSON.stringify({ pesClipping: clippingOf(store.template!, store.selection) }));
        }
    };
    on('copy', copy);
    on('cut', data => {
        copy(data);
        if (store.current) {
            store.perform({ kind: 'delete', template: store.templateIndex, ...store.selection });
        }
    });
    on('paste', data => {
        const clipping = clippingIn(data.getData('text/plain'));
        if (clipping) {
            store.whenIdle(() => paste(editor, clipping));
            store.whenIdle(() => canvas.revealCurrent());
        } else {
            store.setStatus({ notice: 'The clipboard holds no locations. Copy some in a drawing first.' });
        }
    });
}

function clippingIn(text: string): Clipping | undefined {
    try {
        const { pesClipping } = JSON.parse(text) as { pesClipping: Clipping };
        return Array.isArray(pesClipping.locations) && Array.isArray(pesClipping.edges) ? pesClipping : undefined;
    } catch {
        return undefined;
    }
}
