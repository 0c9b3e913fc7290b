import { always, inevitable, leadsTo, reachable, reachableInTurn, until } from '../properties.js';
import type { NetworkForm } from '../protocol.js';

const travelsTo = (station: number): string => `Ring.travelling && Ring.at == ${station}`;

export const FDDI_NETWORK: NetworkForm = {
    maxSize: 124,
    derived: { CTRTT: '50 * N + 20' },
    text: `
  typedef int[1, N] id_t;
  chan arrive[id_t], release;

  process Station(const id_t me) {
    clock x, y; // from the last arrival of the token, and from the one before it
    state idle, synchronous { x <= CSA }, asynchronous { y <= CTRTT };
    init idle;
    trans
      idle -> synchronous { sync arrive[me]?; assign y = x, x = 0; },
      synchronous -> idle { guard x == CSA && y >= CTRTT; sync release!; },
      // With an early token, it may go on sending.
      synchronous -> asynchronous { guard x == CSA && y < CTRTT; },
      asynchronous -> idle { sync release!; };
  }

  process Ring() {
    clock x;
    id_t at = 1; // the station that the token travels to, or that holds it
    state travelling { x <= Ctd }, held;
    init travelling;
    trans
      travelling -> held { guard x == Ctd; sync arrive[at]!; },
      held -> travelling { sync release?; assign at = at % N + 1, x = 0; };
  }

  system Station, Ring;`,
    properties: {
        as: { ...always('(sum (i : id_t) !Station(i).idle) <= 1'), sentence: 'No two stations ever send together.' },
        bs: always('forall (i : id_t) (Ring.x == 20 * i -> Station(i).asynchronous)'),
        al: inevitable('Ring.held && Ring.at == N'),
        bl: inevitable('Station(2).asynchronous'),
        m1: leadsTo('!Station(1).idle', 'Station(1).idle'),
        m2: reachable('Station(2).asynchronous'),
        m3: until('Station(3).idle', travelsTo(3)),
        m4: reachableInTurn(travelsTo(1), `!(${travelsTo(1)})`, travelsTo(1))
    }
};
