# Moves, jumps, random motion and what a script sees of them.
source common.inc
begin
field 5
row 5 160
$node(0) setdest 300 200 15
$god set-dist 0 3 3
$ns at 12 {$god set-dist 0 3 2}
$ns at 2 {$node(1) setdest 700.5 300 40}
$ns at 5 {$node(2) set X_ 420; $node(2) set Y_ 90; $node(2) start}
$ns at 6 {$node(1) set speed_ 3}
$ns at 7 {say [catch {$node(0) setdest 900 10 5}] [catch {$node(0) setdest 10 10 0 5}]}
$node(4) random-motion 1
$ns at 1 {$node(4) start}
Node/MobileNode instproc where {} { $self instvar X_ Y_; return "$X_ $Y_" }
proc watch {} {
    say [$::node(0) where] [$::node(1) set X_] [$::node(1) set speed_] [$::node(4) where]
    $::node(1) log-movement
    $::ns after 3.3 watch
}
watch
flow 0 3 9 0.5
runFor 35
