import type { Canvas } from './canvas.js';
import type { Connector } from './connector.js';
import type { LabelForm } from './label-form.js';
import type { SidePanel } from './side-panel.js';
import type { Store } from './store.js';

/** The parts of the page that the pointer and the commands work with. */
export interface Editor {
    readonly store: Store;
    readonly canvas: Canvas;
    readonly connector: Connector;
    readonly form: LabelForm;
    readonly panel: SidePanel;
    showKeys(): void;
}
