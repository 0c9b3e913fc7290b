import type { CheckReport } from '../api/types.js';

export interface CheckRecord {
    readonly file: string;
    readonly report: CheckReport;
    /** What the terminal would show for it. */
    readonly details: string;
}

function escapeXml(text: string): string {
    return text
        .replace(/[^\t\n\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
        .replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`);
}

/** A suite for each file. An unintended verdict is a failure; an input error or an unknown is an error. */
export function junitXml(records: readonly CheckRecord[]): string {
    const faultOf = ({ verdict, expected }: CheckReport): 'failure' | 'error' | undefined =>
        verdict === 'error' || verdict === 'unknown' ? 'error' : verdict === expected ? undefined : 'failure';
    const totals = (some: readonly CheckRecord[]): string => {
        const having = (fault: string): number => some.filter(({ report }) => faultOf(report) === fault).length;
        return `tests="${some.length}" failures="${having('failure')}" errors="${having('error')}" time="${some.reduce((sum, { report }) => sum + report.stats.checkMs, 0) / 1000}"`;
    };
    const testCase = ({ file, report, details }: CheckRecord): string => {
        const head = `    <testcase classname="${escapeXml(file)}" name="${escapeXml(report.query ?? report.equation ?? 'read')}" time="${report.stats.checkMs / 1000}"`;
        const fault = faultOf(report);
        const error = report.diagnostics.find(({ severity }) => severity === 'error');
        const message = error?.message ?? report.reason ?? `${report.verdict}, but expected ${report.expected}`;
        return fault
            ? `${head}>\n      <${fault} type="${report.verdict}" message="${escapeXml(message)}">${escapeXml(details)}</${fault}>\n    </testcase>`
            : `${head}/>`;
    };
    const byFile = new Map<string, CheckRecord[]>();
    records.forEach(record => byFile.set(record.file, [...(byFile.get(record.file) ?? []), record]));
    const suites = [...byFile].flatMap(([file, some]) => [
        `  <testsuite name="${escapeXml(file)}" ${totals(some)}>`,
        ...some.map(testCase),
        '  </testsuite>'
    ]);
    return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites name="pes" ${totals(records)}>`,
        ...suites,
        '</testsuites>',
        ''
    ].join('\n');
}
