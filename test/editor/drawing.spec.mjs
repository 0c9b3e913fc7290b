import { testDrawing } from './drawing.mjs';
import { useWorkbench } from './workbench.mjs';

describe('the drawing editor', () => testDrawing(useWorkbench(), bench => bench.create('drawn.xml', '')));
