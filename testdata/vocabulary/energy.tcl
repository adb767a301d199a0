# Batteries that drain, are read and are refilled.
source common.inc
begin
$ns energy-color-change 0.8 0.4
field 4 -energyModel EnergyModel -initialEnergy 0.5 -txPower 0.9 -rxPower 0.3 -idlePower 0.02 \
    -sleepPower 0.001 -transitionPower 0.2 -transitionTime 0.005
row 3 180
$ns node-config -initialEnergy 20
place 230 220
$node(0) setPt 0.4
foreach i {0 1 2 3} { $ns initial_node_pos $node($i) 20 }
$ns at 2 {say [$node(1) energy]; $node(2) log-energy; $node(0) setenergy 3}
$ns at 3 {[$node(3) set netif_(0)] NodeOff}
$ns at 4 {[$node(3) set netif_(0)] NodeOn; $node(3) shutdown}
flow 0 2 1 0.05
runFor 9
