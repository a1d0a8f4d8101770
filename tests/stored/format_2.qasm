OPENQASM 2.0;
// revqram format 2
// revqram memory 3 table
// revqram memory 2 seen
// revqram memory 3
include "qelib1.inc";
opaque rag_table(w) w0,w1,w2,w3;
opaque rag_seen w0,w1;
opaque rag w0,w1,w2;
gate revqram_spill_m1_c2 w0,w1 { }
qreg a[2];
qreg v[2];
creg c[4];
x v[1];
rag_table(2) a[0],a[1],v[0],v[1];
h a[0];
x v[0];
rag_seen a[0],v[0];
rag a[0],a[1],v[0];
rag_table(2) a[0],a[1],v[0],v[1];
revqram_spill_m1_c2 a[1],v[0];
cx a[0],a[1];
measure a[0] -> c[0];
measure a[1] -> c[1];
measure v[0] -> c[2];
measure v[1] -> c[3];
