# Colours, labels, marks and annotations in nam.
source common.inc
begin
field 3
row 3 150
$ns color 2 red
$ns color 1 blue
$ns color 10 green
$node(0) color red
$node(0) shape box
$node(0) label "early $node(0)"
$ns trace-annotate "before the run"
$ns set-animation-rate 2ms
foreach i {0 1 2} { $ns initial_node_pos $node($i) 30 }
$ns at 0.1 {$node(0) color blue; $node(0) label {two words}; $node(1) label-color green; $node(1) label-at down}
$ns at 0.3 {$node(2) add-mark m1 purple hexagon; $node(2) add-mark m2 red; $ns trace-annotate "at  a third"}
$ns at 0.7 {$node(2) delete-mark m1; $node(2) delete-mark none; puts $trace "the script's own line"; puts -nonewline $nam "# "}
$ns at 0.8 {$ns snapshot; $ns rewind-nam; $ns re-rewind-nam; $ns terminate-nam; $ns puts-ns-traceall x; $ns puts-nam-traceall y}
flash_annotate 0.4 0.2 flash
$ns at 1 {$ns nam-end-wireless 1.0}
say [flow 0 2 0.2] [$node(0) get-attribute COLOR] [$node(0) get-shape] [$node(2) node-addr] [Node set nn_]
runFor 1
