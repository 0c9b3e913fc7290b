// Small, ordinary models that are hard for a forward search.

const range = count => Array.from({ length: count }, (_, index) => index + 1);

/** A sensor is read every time unit until a watchdog fires. */
export const watchdog = timeout => `CLOCKS: {tick, age}  CONTROL: {fired}
EQUATIONS: { 1: nu NotEarly = \\AG(fired == 1 -> age >= ${timeout}) }
INVARIANT: fired == 0 -> tick <= 1
TRANSITIONS:
  (fired == 0, tick == 1 && age < ${timeout})->{tick};
  (fired == 0, age >= ${timeout})->(fired = 1);
`;

/** Nothing forces the watchdog to fire, so this is invalid. */
export const lazyWatchdog = timeout => `CLOCKS: {tick, age}  CONTROL: {fired}
EQUATIONS: { 1: mu Fires = \\AF(fired == 1) }
INVARIANT: fired == 0 -> tick <= 10
TRANSITIONS:
  (fired == 0, tick >= 5)->{tick};
  (fired == 0, age >= ${timeout})->(fired = 1);
`;

/** Periodic tasks that cannot be preempted, as [period, least time, most time]; the first goes first. */
export function scheduler(tasks) {
    const of = line =>
        tasks.map(([period, least, most], index) => line({ n: index + 1, period, least, most })).join('\n');
    const anyDue = range(tasks.length)
        .map(n => `due${n} == 1`)
        .join(' || ');
    return `CLOCKS: {busy, ${range(tasks.length).map(n => `age${n}`)}}
CONTROL: {late, owner, ${range(tasks.length).map(n => `due${n} = 1`)}}
EQUATIONS: { 1: nu OnTime = \\AG(late == 0) }
INVARIANT:
  late == 0 && owner == 0 && (${anyDue}) -> busy <= 0
${of(({ n, period, most }) => `  late == 0 -> age${n} <= ${period}\n  late == 0 && owner == ${n} -> busy <= ${most}`)}
TRANSITIONS:
${of(({ n, period, least }) =>
    [
        `(late == 0 && due${n} == 0 && owner == 0, age${n} == ${period})->(due${n} = 1){age${n}, busy};`,
        `(late == 0 && due${n} == 0 && owner != 0, age${n} == ${period})->(due${n} = 1){age${n}};`,
        `(late == 0 && due${n} == 1, age${n} == ${period})->(late = 1);`,
        `(late == 0 && owner == 0 && due${n} == 1${range(n - 1)
            .map(other => ` && due${other} == 0`)
            .join('')})->(owner = ${n}){busy};`,
        `(late == 0 && owner == ${n}, busy >= ${least})->(owner = 0, due${n} = 0){busy};`
    ].join('\n')
)}
`;
}

/** Fischer's protocol, with mutual exclusion written as "each excludes every later one". */
export function triangularMutex(count) {
    const all = range(count);
    const excludesLater = n =>
        `(s${n} == 3 -> ${all
            .slice(n)
            .map(other => `s${other} != 3`)
            .join(' && ')})`;
    return `CLOCKS: {${all.map(n => `x${n}`)}}  CONTROL: {lock, ${all.map(n => `s${n}`)}}
EQUATIONS: { 1: nu Mutex = \\AG(${all.slice(0, -1).map(excludesLater).join(' && ')}) }
INVARIANT: ${all.map(n => `s${n} == 1 -> x${n} <= 2`).join('\n')}
TRANSITIONS:
${all
    .map(
        n => `(s${n} == 0 && lock == 0)->(s${n} = 1){x${n}};
(s${n} == 1)->(s${n} = 2, lock = ${n}){x${n}};
(s${n} == 2 && lock == 0)->(s${n} = 1){x${n}};
(s${n} == 2 && lock == ${n}, x${n} > 2)->(s${n} = 3);
(s${n} == 3)->(s${n} = 0, lock = 0);`
    )
    .join('\n')}
`;
}

/** A game on a torus: the controller's mouse is faster than the environment's cat, and must never meet it. */
export const chase = size => `NETWORK: {
  const int N = ${size};
  typedef int[0, N - 1] place_t;
  const int DX[4] = { 1, N - 1, 0, 0 }, DY[4] = { 0, 0, 1, N - 1 };
  place_t mx, my, cx = N / 2, cy = N / 2;
  process Mouse() {
    clock x;
    state running;
    init running;
    trans running -> running { select d : int[0, 3]; guard x >= 2; assign mx = (mx + DX[d]) % N, my = (my + DY[d]) % N, x = 0; };
  }
  process Cat() {
    clock x;
    state running { x <= 5 };
    init running;
    trans running -u-> running { select d : int[0, 3]; guard x >= 3; assign cx = (cx + DX[d]) % N, cy = (cy + DY[d]) % N, x = 0; };
  }
  system Mouse, Cat;
}
QUERIES: {
  Explored: A[] mx + cx < 2 * N
  Solved: control: A[] mx != cx || my != cy
}
`;

/** A game: trains come when the environment likes, and the controller stops and starts them so that no two cross. */
export const trains = size => `NETWORK: {
  const int N = ${size};
  typedef int[1, N] id_t;
  int[0, N] crossing;
  process Train(const id_t id) {
    clock x;
    state far, near { x <= 20 }, stopped, starting { x <= 15 }, over { x <= 5 };
    init far;
    trans
      far -u-> near { assign x = 0; },
      near -> stopped { guard x <= 10; },
      near -u-> over { guard x >= 11; assign x = 0, crossing++; },
      stopped -> starting { assign x = 0; },
      starting -u-> over { guard x >= 7; assign x = 0, crossing++; },
      over -u-> far { guard x >= 3; assign crossing--; };
  }
  system Train;
}
QUERIES: {
  Explored: A[] crossing <= N
  Solved: control: A[] crossing <= 1
}
`;
