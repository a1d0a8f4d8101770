// Grover search over 16 items, marked through a memory of 2^64 qubits.
// Item x lives at the address that repeats x 16 times. One item is stored, so m = 1.
OPENQASM 3.0;
include "stdgates.inc";

qubit[4] item;
qubit[64] address;
qubit mark;
bit[4] found;

// Store item 1011.
for uint copy in [0:15] { x address[{4*copy, 4*copy + 1, 4*copy + 3}]; }
x mark;
rag address, mark;
for uint copy in [0:15] { x address[{4*copy, 4*copy + 1, 4*copy + 3}]; }

h item;
for uint round in [1:3] {
  // The oracle: fetch the item's memory qubit, flip the sign if it is 1, and put it back.
  for uint copy in [0:15] { cx item, address[4*copy : 4*copy + 3]; }
  rag address, mark;
  z mark;
  rag address, mark;
  for uint copy in [0:15] { cx item, address[4*copy : 4*copy + 3]; }

  // Reflect about the uniform state.
  h item;
  negctrl(4) @ gphase(pi) item[0], item[1], item[2], item[3];
  h item;
}
found = measure item;
