// The JUnit XML report. An unintended verdict is a failure; an input error or an unknown is an error.
import type { CheckReport } from '../api/types.js';
import { escapeXml } from '../plots/xml-text.js';
import { exitOf } from './details.js';
import { Exit } from './terminal.js';

export interface CheckRecord {
    readonly file: string;
    readonly report: CheckReport;
    /** What the terminal would show for it. */
    readonly details: string;
}

type Fault = 'failure' | 'error';

const FAULT_OF: Readonly<Partial<Record<Exit, Fault>>> = {
    [Exit.Unintended]: 'failure',
    [Exit.Error]: 'error',
    [Exit.Limit]: 'error'
};

/** It has a suite for each file. */
export function junitXml(records: readonly CheckRecord[]): string {
    const byFile = new Map<string, CheckRecord[]>();
    for (const record of records) {
        byFile.set(record.file, [...(byFile.get(record.file) ?? []), record]);
    }
    const suites = [...byFile].flatMap(([file, ofFile]) => [
        `  <testsuite name="${escapeXml(file)}" ${totalsOf(ofFile)}>`,
        ...ofFile.map(testCaseOf),
        '  </testsuite>'
    ]);
    return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites name="pes" ${totalsOf(records)}>`,
        ...suites,
        '</testsuites>',
        ''
    ].join('\n');
}

function faultOf(report: CheckReport): Fault | undefined {
    return FAULT_OF[exitOf(report)];
}

function totalsOf(records: readonly CheckRecord[]): string {
    const having = (fault: Fault): number => records.filter(({ report }) => faultOf(report) === fault).length;
    const seconds = records.reduce((sum, { report }) => sum + report.stats.checkMs, 0) / 1000;
    return `tests="${records.length}" failures="${having('failure')}" errors="${having('error')}" time="${seconds}"`;
}

function testCaseOf({ file, report, details }: CheckRecord): string {
    const name = report.query ?? report.equation ?? 'read';
    const seconds = report.stats.checkMs / 1000;
    const head = `    <testcase classname="${escapeXml(file)}" name="${escapeXml(name)}" time="${seconds}"`;
    const around = (content: string): string => `${head}>\n      ${content}\n    </testcase>`;
    const fault = faultOf(report);
    if (fault) {
        const attributes = `type="${report.verdict}" message="${escapeXml(messageOf(report))}"`;
        return around(`<${fault} ${attributes}>${escapeXml(details)}</${fault}>`);
    }
    // A bare pass would hide an estimate, and make a statistical test look like a proof.
    return report.stats.runs === undefined ? `${head}/>` : around(`<system-out>${escapeXml(details)}</system-out>`);
}

function messageOf({ diagnostics, reason, verdict, expected, statistical, stats }: CheckReport): string {
    const error = diagnostics.find(({ severity }) => severity === 'error');
    const byRuns = statistical ? `${verdict} by a statistical test` : 'an estimate';
    return error?.message ?? reason ?? `${stats.runs === undefined ? verdict : byRuns}, but expected ${expected}`;
}
