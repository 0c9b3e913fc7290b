// Deep errors in large models: UPPAAL's own case studies, each beside the time that its authors have published.
import { join } from 'node:path';
import { measurePes, printTable } from './measure.mjs';
import { yardstick } from './tchecker.mjs';

/** A checkout of DEIS-Tools/uppaal-models. */
const { UPPAAL_MODELS } = process.env;
/** In units of T. */
const PATIENCE = 10;
const RANDOMIZED = 'RandomizedReachability2021/models';

/** Each file with the published seconds, the query, and its verdict if that is not valid. */
const CASES = [
    [
        `${RANDOMIZED}/GosGirls/goss-1.xml`,
        0.39,
        'E<>forall(e : person_t) Person(e).secrets == allSecrets && Person(e).Free && totalTime <= 1500'
    ],
    [
        `${RANDOMIZED}/GosGirls/goss-2.xml`,
        0.04,
        'E<> (forall(i : person_t)forall(j : person_t) sharedsecrets[i][j] == 1) && totaltime <= 1500'
    ],
    [
        `${RANDOMIZED}/GosGirls/goss-4.xml`,
        0.03,
        'E<> forall(a : id_t) forall(b : id_t) knows[a][b] == 1 && totalTime <=1000'
    ],
    [`${RANDOMIZED}/GosGirls/goss-6.xml`, 3.71, 'E<> forall (id:id_t) Scenario2(id).done && totalClock <= 500'],
    [`${RANDOMIZED}/GosGirls/goss-8.xml`, 0.04, 'E<> forall(i:id_t) GirlTotalTime(i).allSecretsKnown && time <= 500'],
    [
        `${RANDOMIZED}/GosGirlsConfig/goss-config-1.xml`,
        1.35,
        'E<> Person(0).secrets == 3 && Person(1).secrets == 3 && Person(2).secrets == 60 && Person(3).secrets == 60 && Person(4).secrets == 60 && Person(5).secrets == 60'
    ],
    [`${RANDOMIZED}/GosGirlsConfig/goss-config-4.xml`, 0.03, 'E<> verifyConfig()'],
    [
        `${RANDOMIZED}/GosGirlsConfig/goss-config-7.xml`,
        0.14,
        'E<> Girl(0).secrets == 3 && Girl(1).secrets == 3 && Girl(2).secrets == 60 && Girl(3).secrets == 60 && Girl(4).secrets == 60 && Girl(5).secrets == 60'
    ],
    [`${RANDOMIZED}/GosGirlsConfig/goss-config-9.xml`, 13.04, 'E<> forall(i:girl_t)  Girl(i).verifyConfig2()'],
    [
        `${RANDOMIZED}/CSMA-CD/csma-50N.xml`,
        0.84,
        'E<> P1.sender_retry && P2.sender_retry && P3.sender_transm && P3.x >=52 && P4.sender_retry && P5.sender_retry && P6.sender_retry && P7.sender_retry'
    ],
    [
        `${RANDOMIZED}/Fischer/fischer-50N.xml`,
        23.79,
        'E<> P(1).A && P(2).wait && P(3).cs && P(4).wait && P(5).wait && P(6).A && P(7).A'
    ],
    [`${RANDOMIZED}/Fischer/fischerImply-50N.xml`, 15.26, 'E<> P(3).cs and (forall (i : id_t) i != 3 imply P(i).wait)'],
    [`${RANDOMIZED}/Lamports-LE/LE-Chan-4N.xml`, 0.54, 'E<> used[M-1] == true'],
    [`${RANDOMIZED}/Lamports-LE/LE-Chan-5N.xml`, 31.38, 'E<> used[M-1] == true'],
    [`${RANDOMIZED}/Lamports-LE/LE-Hops-4N.xml`, 14.57, 'E<> shared.hops >= 10'],
    [`${RANDOMIZED}/Milner/Milner-N500-d4-v2.xml`, 1.19, 'E<> SC.Error'],
    [`${RANDOMIZED}/Milner/Milner-N1000-d4-v2.xml`, 4.44, 'E<> SC.Error'],
    [
        `${RANDOMIZED}/Train/train-200N.xml`,
        5.4,
        'E<> Train(15).Cross and (forall (i : id_t) i != 15 imply Train(i).Stop)'
    ],
    [
        `${RANDOMIZED}/Train/train-500N.xml`,
        188.9,
        'E<> Train(15).Cross and (forall (i : id_t) i != 15 imply Train(i).Stop)'
    ],
    [`${RANDOMIZED}/Herschel-Planck/Herschel-f68.xml`, 14.1, 'E<> error==1'],
    [`${RANDOMIZED}/Herschel-Planck/Herschel-f72.xml`, 27.81, 'E<> error==1'],
    [`${RANDOMIZED}/IMAOptim/0.xml`, 0.1, 'E<> error'],
    [`${RANDOMIZED}/TetaSARTS/minepump-jop.xml`, 0.12, 'E<> Template_0003_threads(2).iconst_152'],
    [`${RANDOMIZED}/TetaSARTS/md5-jop.xml`, 0.18, 'E<> Template_0007_threads(2).getfield94'],
    [
        `${RANDOMIZED}/TetaSARTS/simplerts-opt.xml`,
        2.43,
        'A[] not (PeriodicThread1.DeadlineOverrun || PeriodicThread2.DeadlineOverrun || PeriodicThread3.DeadlineOverrun || PeriodicThread4.DeadlineOverrun || PeriodicThread5.DeadlineOverrun || PeriodicThread6.DeadlineOverrun || PeriodicThread7.DeadlineOverrun || PeriodicThread8.DeadlineOverrun || PeriodicThread9.DeadlineOverrun)',
        'invalid'
    ],
    ['HerschelPlanck2010/HerschelEvents2.xml', 481.62, 'sup: WCRT[1], WCRT[2], WCRT[18], WCRT[21], WCRT[31], WCRT[32]']
];

export function benchmarkDeep() {
    if (!UPPAAL_MODELS) {
        console.log("\nUPPAAL's case studies are left out: set UPPAAL_MODELS.");
        return;
    }
    const unit = yardstick();
    const timeout = `${Math.ceil(PATIENCE * unit)}`;
    const rows = CASES.map(([path, published, query, expected = 'valid']) => {
        const run = measurePes([join(UPPAAL_MODELS, 'CaseStudies', path)], '--timeout', timeout, '--query', query);
        const [verdict] = run.verdicts;
        if (verdict !== expected && verdict !== 'unknown') {
            throw new Error(`Expected ${expected} for ${path}, but got: ${run.stdout.slice(0, 2000)}`);
        }
        const name = path.split('/').slice(-2).join('/');
        return [name, verdict, run.seconds, run.seconds / unit, published, run.megabytes, run.reductions.join(', ')];
    });
    printTable('Deep errors', ['Model', 'Verdict', 's', 'T', 'UPPAAL, published s', 'MB', 'Reductions'], rows);
    const decided = rows.filter(([, verdict]) => verdict !== 'unknown').length;
    console.log(`\n${decided} of ${rows.length} are decided within ${PATIENCE} T.`);
}
