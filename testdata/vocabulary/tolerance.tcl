# Slips that ns-2 passes over.
source common.inc
begin
field 2 -routeTrace OFF -txpower 3 -macTrace off
$ns node-config -routerTrace {OFF please} -agentTrace {}
$ns node-config stray -routerTrace OFF
$ns node-config –routerTrace OFF
Mac/802_11 set datarate_ 11Mb
Agent/TCP/FullTcp set segsize_ 100
remove-packet-header SCTP MPLS
row 2 100
$node(1) set x_ 800
$node(1) set role sink
[flow 0 1 0.1] set packetsize_ 1000
$ns at 0.5 {say [$node(1) set x_] [$node(1) set role]}
runFor 1
