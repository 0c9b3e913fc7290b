// The messages between the extension and the page of the sweep view.

import type { SweepCell, SweepChoices } from '../../../server/src/protocol/sweep.js';
import type { SweepRange } from '../../../server/src/measures/sweep.js';
import type { PlotExport } from '../plots/messages.js';

export type ToPage =
    | {
          readonly kind: 'offer';
          readonly file: string;
          readonly choices: SweepChoices;
          readonly constant: string | undefined;
      }
    /** The file was read anew. It has no choices while it has errors. */
    | { readonly kind: 'revised'; readonly choices: SweepChoices | undefined }
    | { readonly kind: 'cell'; readonly id: number; readonly cell: SweepCell }
    | { readonly kind: 'ended'; readonly id: number; readonly error?: string }
    | { readonly kind: 'outdated'; readonly id: number }
    /** The answer to `open`. */
    | { readonly kind: 'opened'; readonly value: number; readonly message: string };

export type FromPage =
    | { readonly kind: 'ready' }
    | ({
          readonly kind: 'start';
          readonly id: number;
          readonly constant: string;
          readonly equation: string;
      } & SweepRange)
    | { readonly kind: 'cancel' }
    | { readonly kind: 'open'; readonly value: number }
    | PlotExport;
