import { always, inevitable, leadsTo, until, untilOnBusyRuns } from '../properties.js';
import type { NetworkForm } from '../protocol.js';

const SOMEONE_IS_NEAR = 'exists (i : id_t) Train(i).near';

export const GRC_NETWORK: NetworkForm = {
    maxSize: 200,
    text: `
  typedef int[1, N] id_t;
  chan approach, leave, lower, raise;

  process Train(const id_t me) {
    clock x;
    state far, near { x <= CTP }, crossing { x <= CTDU };
    init far;
    trans
      far -> near { sync approach!; assign x = 0; },
      near -> crossing { guard x == CTP; assign x = 0; },
      crossing -> far { guard x >= CTDL; sync leave!; };
  }

  process Gate() {
    clock x;
    state up, lowering { x <= CGLT }, down, raising { x <= CGRT };
    init up;
    trans
      up -> lowering { sync lower?; assign x = 0; },
      raising -> lowering { sync lower?; assign x = 0; },
      lowering -> down { guard x == CGLT; },
      down -> raising { sync raise?; assign x = 0; },
      lowering -> raising { sync raise?; assign x = 0; },
      raising -> up { guard x == CGRT; };
  }

  process Controller() {
    clock x;
    int[0, N] trains; // those that are near or crossing
    state idle, mustLower { x <= CCD }, lowered, mustRaise { x <= CCD };
    init idle;
    trans
      idle -> mustLower { sync approach?; assign trains = 1, x = 0; },
      mustRaise -> mustLower { sync approach?; assign trains = 1, x = 0; },
      mustLower -> mustLower { sync approach?; assign trains++; },
      lowered -> lowered { sync approach?; assign trains++; },
      mustLower -> mustLower { guard trains > 1; sync leave?; assign trains--; },
      lowered -> lowered { guard trains > 1; sync leave?; assign trains--; },
      mustLower -> mustRaise { guard trains == 1; sync leave?; assign trains = 0, x = 0; },
      lowered -> mustRaise { guard trains == 1; sync leave?; assign trains = 0, x = 0; },
      mustLower -> lowered { sync lower!; },
      mustRaise -> idle { sync raise!; };
  }

  system Train, Gate, Controller;`,
    properties: {
        as: {
            ...always('forall (i : id_t) (Train(i).crossing -> Gate.down)'),
            sentence: 'While a train crosses, the gate is down.'
        },
        bs: always('Gate.raising -> !(Controller.mustLower && Controller.trains == 1)'),
        al: inevitable('Gate.up'),
        bl: inevitable(SOMEONE_IS_NEAR),
        m1: leadsTo('Gate.down', 'Gate.up'),
        m2: leadsTo('Gate.down', 'Gate.up', 'CWAIT'),
        m3: always('!(Train(1).crossing && Train(2).crossing)'),
        m4: untilOnBusyRuns('Gate.up', SOMEONE_IS_NEAR),
        m4ap: until('Gate.up', SOMEONE_IS_NEAR)
    }
};
