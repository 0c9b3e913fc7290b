import { always, inevitable, leadsTo, until, untilOnBusyRuns } from '../properties.js';
import { all, type NetworkForm } from '../protocol.js';

const SOMEONE_SENDS = 'exists (i : id_t) Station(i).sending';

const retries = (i: number, j: number, k: number): string =>
    `(Station(${i}).sending && Station(${j}).sending -> Station(${k}).retrying)`;

export const CSMA_NETWORK: NetworkForm = {
    maxSize: 200,
    text: `
  typedef int[1, N] id_t;
  chan begin, end, busy;
  broadcast chan detected;

  process Station(const id_t me) {
    clock x;
    state waiting, sending { x <= CLAMBDA }, retrying { x < CB }, tooLate { false };
    init waiting;
    trans
      waiting -> sending { sync begin!; assign x = 0; },
      retrying -> sending { sync begin!; assign x = 0; },
      sending -> waiting { guard x == CLAMBDA; sync end!; assign x = 0; },
      waiting -> retrying { sync busy?; assign x = 0; },
      retrying -> retrying { sync busy?; assign x = 0; },
      waiting -> waiting { sync detected?; },
      waiting -> retrying { sync detected?; assign x = 0; },
      retrying -> retrying { sync detected?; assign x = 0; },
      sending -> retrying { guard x < CA; sync detected?; assign x = 0; },
      // All stations have to detect a collision. No one can enter tooLate, so a late one blocks the broadcast.
      sending -> tooLate { guard x >= CA; sync detected?; }; // health: never fires
  }

  process Bus() {
    clock y;
    state idle, active, collision { y < CA };
    init idle;
    trans
      idle -> active { sync begin?; assign y = 0; },
      active -> idle { sync end?; assign y = 0; },
      active -> active { guard y >= CA; sync busy!; },
      active -> collision { guard y < CA; sync begin?; assign y = 0; },
      collision -> idle { sync detected!; assign y = 0; };
  }

  system Station, Bus;`,
    properties: {
        as: {
            ...always(
                'forall (i : id_t) (Station(i).sending && (sum (j : id_t) Station(j).sending) > 1 -> Station(i).x < CB)'
            ),
            sentence: 'Stations send together only for less than CB.'
        },
        bs: always(all([retries(1, 2, 3), retries(1, 3, 2), retries(2, 3, 1)])),
        al: inevitable('forall (i : id_t) Station(i).waiting'),
        bl: inevitable('exists (i : id_t) Station(i).retrying'),
        m1: leadsTo('Station(1).retrying', 'Station(1).sending'),
        m2: leadsTo('Bus.collision', 'Bus.idle'),
        m3: until('Bus.idle', SOMEONE_SENDS),
        m4: untilOnBusyRuns('Bus.idle', SOMEONE_SENDS)
    }
};
