import { always, inevitable, reachableAfter, stable, until, withinTransitions } from '../properties.js';
import type { NetworkForm } from '../protocol.js';

export const LEADER_NETWORK: NetworkForm = {
    maxSize: 40,
    text: `
  typedef int[1, N] id_t;
  const int NONE = 0;
  int[0, N] parent[id_t];
  chan adopt[id_t];

  process P(const id_t me) {
    clock x;
    state candidate { x <= CPD },
      follower, // health: final
      leader; // health: final
    init candidate;
    trans
      candidate -> follower { select j : id_t; guard j < me; sync adopt[j]!; assign parent[me] = j; },
      candidate -> candidate { sync adopt[me]?; assign x = 0; },
      candidate -> leader { guard forall (j : id_t) (j == me || parent[j] != NONE); };
  }

  system P;`,
    properties: {
        as: always('forall (i : id_t) parent[i] < i'),
        bs: always('(sum (i : id_t) parent[i] == NONE) >= 3'),
        al: inevitable('parent[1] == NONE && forall (i : int[2, N]) parent[i] != NONE'),
        bl: inevitable('parent[3] == 1'),
        m1: until('forall (i : id_t) parent[i] != 2', 'parent[2] != NONE'),
        m2: stable('parent[3] != NONE'),
        m3: reachableAfter(3, '!P(1).leader'),
        m4: withinTransitions(4, 'P(1).leader', '\\forall time(P(1).leader)')
    }
};
