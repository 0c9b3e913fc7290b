import { expect, test } from 'vitest';
import { memoryLimitReason, timeLimitReason } from '../../server/src/jobs/job.ts';
import { verdictMessage } from '../../server/src/lsp/checks/presentation.ts';

test.each([
    ['time', timeLimitReason(5), ' Raise it with the setting pes.timeLimit.'],
    ['memory', memoryLimitReason(64), ' Raise it with the setting pes.memoryLimit.'],
    ['memory', 'the check needs more memory than a browser tab can give it', '']
])('an unknown verdict names a setting only if that can help (%s: %s)', (limit, reason, advice) => {
    expect(verdictMessage({ name: 'Safe' }, { verdict: 'unknown', limit, reason })).toBe(
        `Safe is unknown: ${reason}.${advice}`
    );
});
