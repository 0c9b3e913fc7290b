import { always, inevitable, leadsTo, reachable, withinTransitions } from '../properties.js';
import type { NetworkForm } from '../protocol.js';

export const FISCHER_NETWORK: NetworkForm = {
    maxSize: 250,
    text: `
  typedef int[1, N] id_t;
  const int FREE = 0;
  int[0, N] lock = FREE; // or the number of the process that wrote it last

  process P(const id_t me) {
    clock x;
    state idle, requesting { x < CA }, waiting, critical;
    init idle;
    trans
      idle -> requesting { guard lock == FREE; assign x = 0; },
      requesting -> waiting { guard x < CA; assign lock = me, x = 0; },
      waiting -> critical { guard lock == me && x > CB; },
      waiting -> idle { guard lock != me; },
      critical -> idle { assign lock = FREE; };
  }

  system P;`,
    properties: {
        as: {
            ...always('forall (i : id_t) forall (j : id_t) (P(i).critical && P(j).critical -> i == j)'),
            sentence: 'No two processes are ever in the critical section together.'
        },
        bs: { ...always('(sum (i : id_t) P(i).waiting) < 5'), sentence: 'Five processes never wait together.' },
        al: inevitable('forall (i : id_t) P(i).idle'),
        bl: inevitable('exists (i : id_t) P(i).waiting'),
        m1: leadsTo('!P(1).idle', 'P(1).critical'),
        m2: leadsTo('!P(3).idle', 'P(3).critical'),
        m3: reachable('P(1).critical && P(1).x <= 0'),
        m4: withinTransitions(5, 'exists (i : id_t) P(i).critical')
    }
};
