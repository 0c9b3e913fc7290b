/** A network of about this many lines: a ring of stations, each with a template, a function and a property of its own. */
export function largeNetwork(lines = 1000) {
    const count = Math.round(lines / 25);
    const stations = Array.from(
        { length: count },
        (_, index) => `
  int[0, SIZE] length${index};
  int[0, 9] queue${index}[SIZE];
  void push${index}(int[0, 9] item) {
    queue${index}[length${index}] = item;
    length${index}++;
  }
  void pop${index}() {
    for (i : int[1, SIZE - 1]) {
      queue${index}[i - 1] = queue${index}[i];
    }
    length${index}--;
  }
  process Station${index}() {
    clock x;
    state idle, holding { x <= HOLD }, sending { x <= 2 * HOLD };
    init ${index === 0 ? 'holding' : 'idle'};
    trans
      idle -> idle { select item : int[0, 1]; guard length${index} < SIZE && x >= 1; assign push${index}(item), x = 0; },
      idle -> holding { sync token[${index}]?; assign x = 0; },
      holding -> sending { guard length${index} > 0; assign last = queue${index}[0], pop${index}(); },
      holding -> idle { guard length${index} == 0 || x == HOLD; sync token[${(index + 1) % count}]!; },
      sending -> idle { guard x >= HOLD; sync token[${(index + 1) % count}]!; assign x = 0; };
  }`
    );
    const names = stations.map((_, index) => `Station${index}`);
    const equations = names.map(
        (name, index) => `  ${index + 1}: nu Leaves${index} = \\AG(${name}.sending -> \\AF[<= 10](${name}.idle))`
    );
    return `NETWORK: {
  const int SIZE = 3;
  const int HOLD = 5;
  chan token[${count}];
  int[0, 9] last;
${stations.join('\n')}
  system ${names.join(', ')};
}
EQUATIONS: {
${equations.join('\n')}
}
`;
}
