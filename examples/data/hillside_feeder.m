function mpc = hillside_feeder
% An invented 11 kV feeder for the town of hillside.inp. Bus 1 is the supply from the wider grid.
mpc.version = '2';
mpc.baseMVA = 10;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	11	1	1.1	0.9;
	2	1	6	2	0	0	1	1	0	11	1	1.1	0.9;
	3	1	5	1.5	0	0	1	1	0	11	1	1.1	0.9;
	4	1	4	1.2	0	0	1	1	0	11	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	15	0	10	-10	1.02	10	1	25	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0.004	0.008	0	20	0	0	0	0	1	-360	360;
	2	3	0.006	0.012	0	12	0	0	0	0	1	-360	360;
	2	4	0.006	0.012	0	12	0	0	0	0	1	-360	360;
];
