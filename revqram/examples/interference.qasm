// Two paths store the words 001 and 011 in opposite orders, and meet again.
// The outcome is always 0 exactly if memory keeps no trace of the order.
OPENQASM 2.0;
include "qelib1.inc";
opaque rag a0,a1,a2,b;

gate store a0,a1,a2,b { x b; rag a0,a1,a2,b; }

qreg path[1];
qreg address[3];
qreg one[1];
creg outcome[1];

h path;
x address[0];
cx path[0],address[1];
store address[0],address[1],address[2],one[0];
x address[1];
store address[0],address[1],address[2],one[0];
cx path[0],address[1];
h path;
measure path -> outcome;
