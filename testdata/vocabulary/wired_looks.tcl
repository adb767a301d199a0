# Wired nodes in nam's header.
source common.inc
set ns [new Simulator]
set trace [open out.tr w]
set nam [open out.nam w]
$ns namtrace-all $nam
for {set i 0} {$i < 14} {incr i} { set node($i) [$ns node] }
$node(3) color orange
$node(4) shape hexagon
$node(5) set X_ 35.0
$node(5) set Y_ 4
$ns at 0.1 {$node(2) color red; $node(2) label-color blue}
say [$ns all-nodes-list] [$ns get-number-of-nodes] [$ns get-node-by-id 7]
runFor 1
