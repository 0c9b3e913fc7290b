import { always, inevitable, leadsTo, reachable, until, untilOnBusyRuns } from '../properties.js';
import type { NetworkForm } from '../protocol.js';

export const PATHOS_NETWORK: NetworkForm = {
    maxSize: 100,
    derived: { CPERIOD: 'N', CPERIODUNIT: 'N - 1', CPERIODUNITMTWO: 'N - 3' },
    text: `
  typedef int[1, N] id_t;
  const int NONE = 0;
  bool isBusy;
  bool isPending[id_t];
  clock y; // from the start of the present run
  chan resume[id_t];
  broadcast chan boot;

  int[0, N] firstPending() {
    for (i : id_t) {
      if (isPending[i]) {
        return i;
      }
    }
    return NONE;
  }

  process Task(const id_t me) {
    clock x; // from its release
    state idle, running { y <= 1 }, pending;
    init idle;
    trans
      // The first release need not wait for a period.
      idle -> idle { sync boot?; assign x = CPERIOD; },
      idle -> running { guard !isBusy && x >= CPERIOD; assign isBusy = true, x = 0, y = 0; },
      idle -> pending { guard isBusy && x >= CPERIOD; assign isPending[me] = true, x = 0; },
      running -> idle { guard firstPending() == NONE; assign isBusy = false; },
      running -> idle { guard firstPending() != NONE; sync resume[firstPending()]!; },
      pending -> running { guard x <= CPERIODUNIT; sync resume[me]?; assign isPending[me] = false, y = 0; };
  }

  process Power() {
    state off, on;
    commit off;
    init off;
    trans
      off -> on { sync boot!; };
  }

  system Task, Power;`,
    properties: {
        as: always('Task(N).pending -> Task(N).x <= CPERIODUNIT'),
        bs: always('Task(N).pending -> Task(N).x <= CPERIODUNITMTWO'),
        al: inevitable('(sum (i : id_t) Task(i).idle) >= 2'),
        bl: inevitable('Task(1).running'),
        m1: leadsTo('Task(1).running', 'Task(1).idle'),
        m2: reachable('Task(3).pending && AbleWaitInf'),
        m3: until('!Task(2).running', 'Task(2).running'),
        m4: untilOnBusyRuns('!Task(2).running', 'Task(2).running')
    }
};
