OPENQASM 2.0;
// revqram format 1
// revqram input 01
// revqram memory 12
// revqram approximation 1/1000
// revqram angle 2.2142974355881808e+00 = 2*arccos(sqrt(1/5))
include "qelib1.inc";
opaque rag w0,w1,w2,w3,w4;
gate main w0,w1,w2,w3,w4 {
  rag w0,w1,w2,w3,w4;
}
opaque superpose_c0_k2_j2 w0,w1,w2,w3;
opaque read w0,w1,w2,w3,w4;
gate revqram_overflow_m3_c2 w0,w1 { }
gate main_x2 w0,w1,w2,w3,w4 {
  main w0,w1,w2,w3,w4;
  main w0,w1,w2,w3,w4;
}
gate fredkin c,a,b { cx b,a; ccx c,a,b; cx b,a; }
gate exchange a,b { cx a,b; cx b,a; cx a,b; }
qreg a[4];
qreg b[1];
qreg k[2];
qreg scratch[1];
creg c[5];
x k[0];
x k[1];
superpose_c0_k2_j2 k[0],k[1],a[0],a[1];
read a[0],a[1],a[2],a[3],b[0];
x b[0];
revqram_overflow_m3_c2 a[3],b[0];
x b[0];
main a[0],a[1],a[2],a[3],b[0];
main_x2 a[0],a[1],a[2],a[3],b[0];
x a[1];
ccx a[1],a[0],scratch[0];
cu3(2.2142974355881808e+00,0,0) scratch[0],b[0];
ccx a[1],a[0],scratch[0];
x a[1];
fredkin b[0],a[0],a[2];
exchange a[1],a[3];
measure a[0] -> c[0];
measure a[1] -> c[1];
measure a[2] -> c[2];
measure a[3] -> c[3];
measure b[0] -> c[4];
