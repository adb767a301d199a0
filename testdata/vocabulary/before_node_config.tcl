# Nodes made from global variables, as before node-config existed.
source common.inc
array set opt {ll LL mac Mac/802_11 ifq Queue/DropTail/PriQueue ifqlen 30 netif Phy/WirelessPhy ant Antenna/OmniAntenna rp dsdv}
set ns [new Simulator]
set chan [new Channel/WirelessChannel]
set prop [new Propagation/TwoRayGround]
set topo [new Topography]
$topo load_flatgrid 900 400
$prop topography $topo
set trace [set tracefd [open out.tr w]]
set nam [open out.nam w]
create-god 3
set-wireless-traces -RouterTrace ON -MacTrace OFF
foreach i {0 1 2} {
    set node($i) [dsdv-create-mobile-node $i]
    $node_($i) set X_ [expr {10 + 200 * $i}]
    $node_($i) set Y_ 50
}
$ns_ at 4 "$node(2) setdest 300 90 8"
say $node_(2) [flow 0 2 10 0.5]
runFor 30
