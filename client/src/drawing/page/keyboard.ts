import type { Point } from '../../../../server/src/model/network.js';
import { execute, GROUPS } from './commands.js';
import type { Editor } from './editor.js';

const DIRECTIONS: Readonly<Partial<Record<string, Point>>> = {
    ArrowLeft: { x: -1, y: 0 },
    ArrowRight: { x: 1, y: 0 },
    ArrowUp: { x: 0, y: -1 },
    ArrowDown: { x: 0, y: 1 }
};

/** Runs the commands of the keys that are pressed on the canvas. Other keys go on to VS Code. */
export function useKeyboard(editor: Editor): void {
    const { store, canvas, connector, form } = editor;
    const commands = Object.values(GROUPS).flat();
    canvas.element.addEventListener('keydown', event => {
        const name = nameOf(event);
        const direction = DIRECTIONS[event.key];
        const command = commands.find(({ keys, isBuiltIn }) => !isBuiltIn && keys.includes(name));
        const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
        if (!command && !(isPlain && event.key.length === 1)) {
            return;
        }
        event.preventDefault();
        event.stopPropagation();
        store.whenIdle(() => {
            if (form.isOpen) {
                // The key was typed ahead, while the one that opened the form still waited.
                form.typeAhead(event.key);
            } else if (!connector.isActive) {
                return command && execute(command, editor, direction);
            } else if (direction) {
                connector.step(direction);
            } else if (name === 'Enter' || name === 'E') {
                connector.drop();
            } else if (name === 'Escape') {
                connector.cancel();
            }
        });
    });
}

/** A sign or a digit needs Shift on some keyboards, so there it does not count. */
function nameOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
    const isSign = key.length === 1 && key.toLowerCase() === key.toUpperCase();
    const base = key.length === 1 ? key.toUpperCase() : key.replace(/^Arrow.*/, 'Arrows');
    return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !isSign && 'Shift', base]
        .filter(Boolean)
        .join('+');
}
