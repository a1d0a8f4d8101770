// Deutsch-Jozsa on four input bits: the outcome is 00 exactly if all are equal.
// Try --input 1111 and --input 0110.
OPENQASM 2.0;
include "qelib1.inc";
opaque read a0,a1,b;

qreg position[2];
qreg minus[1];
creg outcome[2];

x minus;
h minus;
h position;
read position[0],position[1],minus[0];
h position;
measure position -> outcome;
