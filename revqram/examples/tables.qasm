// Two named memories: a table of 3-bit values, and a set of seen keys.
// The keys 5 and 9 are stored, and a lookup of either finds its value, 6 or 3.
OPENQASM 3.0;
include "stdgates.inc";

qubit[16] key;
qubit[3] value;
qubit mark;
qubit which;
bit[3] found;

// table[5] = 6 and table[9] = 3. Each swap leaves `value` at 0.
x key[{0, 2}];
x value[1:2];
rag_table(3) key, value;
x key[2:3];
x value[0:1];
rag_table(3) key, value;

// In superposition, look up 9 or 5, and note the key as seen.
h which;
cx which, key[2:3];
rag_table(3) key, value;
x mark;
rag_seen key, mark;
found = measure value;
