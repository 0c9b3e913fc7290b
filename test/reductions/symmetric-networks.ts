// Networks of alike processes, put together from snippets. The crooked ones tell processes apart, or put them in an order.

const DECLARATIONS = `
  typedef int[1, N] id_t;
  typedef int[0, N] who_t;
  typedef struct { who_t peer; bool on; } rec_t;
  who_t lock; who_t queue[2]; int[0, 2] length; int[0, N] count; id_t current = 1;
  bool flag[id_t]; bool saved[id_t]; rec_t rec[id_t]; rec_t spare;
  const int SAME[id_t] = {SAME_VALUES};
  const int MIXED[id_t] = {MIXED_VALUES};
  clock t[id_t];
  chan c, go[id_t]; broadcast chan all, shout[id_t];
  void push(id_t who) { queue[length++] = who; }
  void pop() { int i = 0; length--; while (i < length) { queue[i] = queue[i + 1]; i++; } queue[i] = 0; }
  void clear() { for (i : id_t) flag[i] = false; }
  void recount() { count = 0; for (i : id_t) if (flag[i]) count++; }
  bool any() { for (i : id_t) if (flag[i]) return true; return false; }
  bool isFree(id_t i) { return !flag[i]; }
  void put(who_t &cell, who_t value) { cell = value; }
  void mark(rec_t &r, who_t value) { r.peer = value; r.on = true; }
  void lower(bool &row[id_t], id_t i) { row[i] = false; }
  rec_t made(who_t value) { rec_t r; r.peer = value; return r; }
  who_t first() { for (i : id_t) if (flag[i]) return i; return 0; }
  void last() { for (i : id_t) if (flag[i]) lock = i; }
  void clearOne() { for (i : id_t) if (flag[i]) { flag[i] = false; break; } }
  void spread() { for (i : id_t) { saved[i] = spare.on; spare.on = flag[i]; } }`;

export const FAIR = {
    guard: [
        'lock == 0',
        'lock == me',
        'lock != me',
        'lock > 0',
        'queue[0] == me',
        'length < 2',
        'length > 0 && queue[length - 1] == me',
        'any()',
        'forall (j : id_t) (j == me || !flag[j])',
        'exists (j : id_t) isFree(j)',
        '(sum (j : id_t) flag[j]) < 2',
        'flag[current]',
        'current == me',
        'lock == 0 || flag[lock]',
        'flag[lock]',
        'rec[me].peer == lock',
        'mine == lock',
        'mine != 0 && rec[mine].on',
        'count < 2',
        'saved[me]',
        'x >= 1',
        'x < 2',
        'x == 1',
        'lock == me || x > 1',
        't[current] > 1',
        'x > SAME[current]',
        'forall (j : id_t) t[j] >= 1',
        'spare.peer == me'
    ],
    update: [
        'lock = me',
        'lock = 0',
        'flag[me] = true',
        'flag[me] = !flag[me]',
        'current = me',
        'push(me)',
        'pop()',
        'clear()',
        'recount()',
        'put(lock, me)',
        'put(mine, lock)',
        'mark(rec[me], lock)',
        'mark(rec[current], me)',
        'lower(flag, current)',
        'saved = flag',
        'spare = rec[me]',
        'rec[current] = made(me)',
        'mine = lock',
        'lock = mine',
        'mine = me',
        'count++',
        'count = 0',
        'x = 0',
        'x = 0',
        't[me] = 0',
        't[current] = 0'
    ],
    sync: ['c!', 'c?', 'all!', 'all?', 'all?', 'go[me]?', 'go[current]!', 'shout[me]!', 'shout[current]?'],
    invariant: ['x <= 2', 'x < 1', 'lock != me || x <= 1', 'count < 2', 't[me] <= 2']
};

export const CROOKED = {
    guard: [
        'first() == me',
        'lock < me',
        'lock > 1',
        'lock + 1 == me',
        'me == 1',
        'x > me',
        'flag[1]',
        'x > MIXED[current]',
        'flag[me % N + 1]',
        'exists (j : id_t) (flag[j] || saved[rec[j].peer])'
    ],
    update: [
        'last()',
        'clearOne()',
        'spread()',
        'lock = 1',
        'lock = me % N + 1',
        'count = me',
        'x = me',
        'count = lock'
    ],
    sync: ['go[me % N + 1]!', 'shout[1]?'],
    invariant: ['x <= me', '!flag[mine]']
};

const ATOMS = [
    'P(i).b',
    'P(i).c',
    'lock == i',
    'flag[i]',
    'P(i).x > 1',
    'P(i).mine == lock',
    'count == 2',
    'rec[i].on',
    'flag[current]',
    'queue[1] == i'
];

export function networkOf({ size = 3, edges, invariant = 'true', others = '', system = 'P', formula = '\\AG(TRUE)' }) {
    const row = valueOf => Array.from({ length: size }, (_, index) => valueOf(index)).join(', ');
    return `NETWORK: {
  const int N = ${size};${DECLARATIONS.replace(
      'SAME_VALUES',
      row(() => 1)
  ).replace(
      'MIXED_VALUES',
      row(index => index)
  )}
  process P(const id_t me) {
    clock x; who_t mine;
    state a, b { ${invariant} }, c;
    init a;
    trans
      ${edges.join(',\n      ')};
  }
  ${others}
  system ${system};
}
EQUATIONS: { 1: nu X = ${formula} }`;
}

/** `random(n)` gives a number below n. */
export function randomNetwork(random) {
    const pick = options => options[random(options.length)];
    // One crooked snippet at most, since a second would hide a prover that overlooks the first.
    let crookedLeft = random(2);
    const snippet = kind => pick((random(5) === 0 && crookedLeft-- > 0 ? CROOKED : FAIR)[kind]);
    const channel = pick([
        ['all!', 'all?', 'all?'],
        ['all!', 'all?', 'all?'],
        ['c!', 'c?'],
        ['go[me]?', 'go[current]!'],
        undefined
    ]);
    const edge = (from, to, isOfServer) => {
        const labels = [
            random(2) === 0 ? `guard ${snippet('guard')};` : '',
            random(isOfServer ? 1 : 2) === 0 ? `sync ${channel ? pick(channel) : snippet('sync')};` : '',
            random(4) > 0 ? `assign ${Array.from({ length: 1 + random(2) }, () => snippet('update')).join(', ')};` : ''
        ].join(' ');
        const selects = isOfServer || random(6) === 0;
        return `${from} -> ${to} { ${selects ? `select e : id_t; ${labels.replaceAll(/\bme\b/g, 'e')}` : labels} }`;
    };
    const edges = ['ab', 'bc', 'ca', pick(['ab', 'aa', 'ba']), pick(['ac', 'ab', 'bb'])].map(([from, to]) =>
        edge(from, to, false)
    );
    const atom = () => `${pick(['', '!'])}(${pick(ATOMS)})`;
    const forOne = text => text.replaceAll(/\bi\b/g, `${1 + random(3)}`);
    const formula = pick([
        () => `\\AG(forall (i : id_t) (${atom()} || ${atom()}))`,
        () => `\\EF((sum (i : id_t) P(i).c) >= 2 && exists (i : id_t) ${atom()})`,
        () => `\\AG(${forOne(atom())} || ${forOne(atom())})`,
        () => `forall (i : id_t) \\AG(${atom()} -> \\EF(${atom()}))`,
        () => `\\AF(exists (i : id_t) ${atom()})`,
        () => '\\AG(!deadlock)'
    ])();
    return networkOf({
        size: pick([3, 3, 3, 4]),
        edges,
        formula,
        invariant: random(2) === 0 ? snippet('invariant') : 'true',
        others: `process Q() { clock x; who_t mine; state a, b; init a; trans ${edge('a', 'b', true)}, ${edge('b', 'a', true)}; }`,
        system: pick(['P', 'P', 'P, Q', 'Q, P', 'P < Q'])
    });
}
