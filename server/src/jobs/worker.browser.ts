import type { Job } from './job.js';
import { serve } from './serve.js';

self.onmessage = (event: MessageEvent<Job>) => serve(event.data, message => self.postMessage(message));
