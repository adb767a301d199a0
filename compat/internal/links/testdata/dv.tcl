# Distance-vector routing on a grid, with failures.
source common.inc
trace_everything
$ns rtproto DV
nodes 17
for {set i 0} {$i < 16} {incr i} {
    if {$i % 4 < 3} { join_pairs "$i [expr $i + 1]" }
    if {$i < 12} { join_pairs "$i [expr $i + 4]" }
}
join_pairs {15 16}
$ns cost $n(1) $n(2) 4
$ns rtmodel-at 1.0 down $n(5) $n(6)
$ns rtmodel-at 3.0 up $n(5) $n(6)
$ns rtmodel Deterministic {0.5 1.2 0.6} $n(15) $n(11)
$ns rtmodel Exponential {0.7 0.5} $n(0) $n(4)
ftp 0 16 1 0
cbr 3 12 2 100k
cbr 13 2 3 100k
foreach time {0.7 2} { $ns at $time {[$n(6) rtObject?] dump-routes $log} }
run_until 6
