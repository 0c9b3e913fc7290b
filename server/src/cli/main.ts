// The `pes` command: its subcommands and their options.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Command, CommanderError, Option } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import type { CertificateOptions } from '../api/types.js';
import { generate, GenerateError, PROTOCOLS, type GenerateOptions } from '../generators/generate.js';
import { DEFAULT_MEGABYTES } from '../jobs/job.js';
import { boundCommand } from './bound-command.js';
import { verifyCertificateCommand } from './certificates.js';
import { checkCommand } from './check-command.js';
import { convertCommand, type ConvertFlags } from './convert-command.js';
import { formatCommand } from './format-command.js';
import { healthCommand } from './health-command.js';
import { lintCommand } from './lint-command.js';
import {
    addOverride,
    addQuery,
    addSetting,
    addSweptOverride,
    branchList,
    jobCount,
    positive,
    samplingOption,
    svgPath,
    type Swept
} from './option-values.js';
import { sweepCommand, type SweepFlags } from './sweep-command.js';
import { clearProgress, Exit, print, writeOutput } from './terminal.js';

const PES_FILES = "PES files of any extension, folders of .pes files, or '-' for standard input";
const FILES = "PES, UPPAAL or TChecker files, folders of .pes files, or '-' for standard input";

function withLimits(command: Command): Command {
    return command
        .option('--timeout <seconds>', 'give up on a check after this time', positive)
        .option('--max-memory <MB>', 'give up on a check that needs more memory', positive, DEFAULT_MEGABYTES)
        .option('--no-reduce', 'turn off all reductions, such as symmetry');
}

function withOverrides(command: Command): Command {
    return withLimits(
        command.option('--set <name=value>', 'override a #define or a global const int; may be repeated', addOverride)
    );
}

function withSampling(command: Command): Command {
    return command
        .option('--runs <n>', 'make this many random runs, unless the query gives a number', samplingOption('runs'))
        .option(
            '--precision <width>',
            'make runs until the interval is this narrow (default: 0.02)',
            samplingOption('precision')
        )
        .option('--seed <n>', 'choose other random runs (default: 1)', samplingOption('seed'))
        .option('--plot <file.svg>', 'also write the plots of statistical queries', svgPath);
}

async function sweep(
    file: string,
    flags: Omit<SweepFlags, 'set'> & { readonly set: Swept },
    command: Command
): Promise<void> {
    const { range, fixed } = flags.set;
    if (!range) {
        command.error('error: a sweep needs a range, as in --set CB=1..30');
    }
    process.exitCode = await sweepCommand(file, { ...flags, ...range, set: fixed });
}

function exitingWith<Flags>(
    action: (paths: string[], flags: Flags) => Promise<Exit>
): (paths: string[], flags: Flags) => Promise<void> {
    return async (paths, flags) => {
        process.exitCode = await action(paths, flags);
    };
}

function addCheck(program: Command): void {
    const command = program
        .command('check')
        .description("decide the START equation or others, or a model's queries")
        .argument('<file...>', FILES)
        .addOption(new Option('--equation <name>', 'check this equation').conflicts('all'))
        .option('--all', 'check START, the equations with an expect comment, and those that no other names')
        .option('--query <text>', "check this query, such as 'A[] not deadlock'; may be repeated", addQuery)
        .option('--queries <file>', 'check the queries of this .q file')
        .option('--fair <demands>', "count only fair runs in each query, such as 'weak P(1)'")
        .option('--trace', 'show the run that explains the verdict')
        .addOption(
            new Option('--branches <numbers>', 'follow these branches of the run, such as 0,2')
                .argParser(branchList)
                .implies({ trace: true })
        )
        .option('--certify', 'have a small, independent checker check a proof of the verdict')
        .addOption(new Option('--certificate <file>', 'also write that proof').implies({ certify: true }))
        .option('--json', 'print one line of JSON for each check');
    withSampling(withOverrides(command))
        .option(
            '--jobs <n>',
            'use this many threads (default: one check at a time, which may use several cores)',
            jobCount
        )
        .option('--junit <file>', 'also write a JUnit XML report')
        .addHelpText(
            'after',
            '\nExit status, the first that applies: 2 for a usage or input error, 1 if a verdict\nis not the intended one, 3 if a check hit a limit, else 0.'
        )
        .action(exitingWith(checkCommand));
}

function addVerifyCertificate(program: Command): void {
    program
        .command('verify-certificate')
        .description('check a certificate that check --certificate has written')
        .argument('<model>', "a PES, UPPAAL or TChecker file, or '-' for standard input")
        .argument('<certificate>', "the certificate's file")
        .option('--set <name=value>', 'override a constant, as the check did; may be repeated', addOverride)
        .option('--timeout <seconds>', 'give up after this time', positive)
        .option('--max-memory <MB>', 'refuse a certificate that needs more memory', positive, DEFAULT_MEGABYTES)
        .option('--json', 'print one line of JSON')
        .addHelpText(
            'after',
            '\nExit status: 0 if it proves the verdict that it names, 1 if not, 2 for a usage or\ninput error, 3 at a limit.'
        )
        .action(async (model: string, certificate: string, flags: CertificateOptions) => {
            process.exitCode = await verifyCertificateCommand(model, certificate, flags);
        });
}

function addBound(program: Command): void {
    const command = program
        .command('bound')
        .description('find the tightest deadline of an equation')
        .argument('<file...>', PES_FILES)
        .option('--equation <name>', 'use this equation in place of START')
        .option('--trace', 'show the run that comes closest')
        .option('--json', 'print one line of JSON for each file');
    withOverrides(command).action(exitingWith(boundCommand));
}

function addSweep(program: Command): void {
    const command = program
        .command('sweep')
        .description('check a property for each value of a constant')
        .argument('<file>', "a PES or UPPAAL file, or '-' for standard input")
        .requiredOption(
            '--set <name=from..to>',
            'the constant and its range; repeat it as NAME=VALUE to fix others',
            addSweptOverride
        )
        .addOption(new Option('--equation <name>', 'check this equation in place of START').conflicts('query'))
        .option('--query <text>', "check this query in place of the file's own", addQuery)
        .option('--fair <demands>', "count only fair runs in each query, such as 'weak P(1)'")
        .option('--trace', 'show the run at the first value of each range, or in JSON at every value')
        .option('--json', 'print the line of check for each value');
    withSampling(withLimits(command))
        .option('--jobs <n>', 'use this many threads', jobCount, availableParallelism())
        .action(sweep);
}

function createProgram(): Command {
    const program = new Command('pes')
        .description('Checks timed automata against properties in the timed modal mu-calculus.')
        .version(manifest.version)
        .exitOverride();
    addCheck(program);
    addVerifyCertificate(program);
    addBound(program);
    addSweep(program);
    withOverrides(
        program
            .command('health')
            .description('look for deadlocks, timelocks and transitions that never fire')
            .argument('<file...>', FILES)
            .option('--json', 'print one line of JSON for each file')
            .option('--trace', 'include the runs in the JSON')
    ).action(exitingWith(healthCommand));
    program
        .command('lint')
        .description('report errors and warnings')
        .argument('<file...>', FILES)
        .option('--json', 'print one line of JSON for each file')
        .action(exitingWith(lintCommand));
    program
        .command('format')
        .description('tidy the white space of files in place')
        .argument('<file...>', PES_FILES)
        .option('--check', 'only list the files that would change')
        .action(exitingWith(formatCommand));
    program
        .command('convert')
        .description("print a model and its queries as a PES file or as UPPAAL's XML")
        .argument('<file>', "a PES, UPPAAL or TChecker file, or '-' for standard input")
        .addOption(new Option('--to <format>', 'the format to print').choices(['pes', 'uppaal']).makeOptionMandatory())
        .action(async (file: string, flags: ConvertFlags) => {
            process.exitCode = await convertCommand(file, flags);
        });
    program
        .command('generate')
        .description('print a benchmark protocol')
        .argument('<protocol>', [...PROTOCOLS.keys()].join(', '))
        .argument('<n>', 'the number of processes')
        .option('--spec <name>', 'only this property, in classic PES: as, bs, al, bl, m1 to m4, or m4ap for grc')
        .option('--network', 'a network of processes, with all its properties, instead of one flat automaton')
        .option('--set <name=value>', 'set a timing parameter; may be repeated', addSetting)
        .action((protocol: string, size: string, options: GenerateOptions) => {
            writeOutput(generate(protocol, /^\d+$/.test(size) ? Number(size) : NaN, options));
        });
    program
        .command('lsp')
        .description('run the language server on standard input and output')
        .option('--stdio', 'the only transport, and the default')
        .addOption(new Option('--clientProcessId <pid>').hideHelp())
        .action(() => {
            // The server is a bundle of its own, which the other commands need not load.
            process.argv.push('--stdio');
            createRequire(__filename)('./server.cjs');
        });
    return program;
}

function fail(error: unknown): void {
    if (error instanceof CommanderError) {
        process.exitCode = error.exitCode === 0 ? Exit.Ok : Exit.Error;
        return;
    }
    const message = error instanceof Error ? error.message : String(error);
    print(
        error instanceof GenerateError ? `error: ${message}` : `pes: internal error, please report it: ${message}`,
        process.stderr
    );
    process.exitCode = Exit.Error;
}

// A reader such as `head` may leave early. 141 and 130 are what a shell reports for SIGPIPE and SIGINT.
for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code !== 'EPIPE' && stream === process.stdout) {
            print(`pes: the output cannot be written: ${error.message}`, process.stderr);
        }
        process.exit(error.code === 'EPIPE' ? 141 : Exit.Error);
    });
}
if (process.stderr.isTTY) {
    process.on('SIGINT', () => {
        clearProgress();
        process.exit(130);
    });
}
createProgram().parseAsync().catch(fail);
