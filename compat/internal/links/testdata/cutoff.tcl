# Distance-vector routing counts to infinity round a loop when a node is cut off.
source common.inc
trace_everything
$ns rtproto DV
nodes 5
join_pairs {0 1 1 2 2 0 2 3 3 4}
$ns rtmodel-at 1.0 down $n(3)
$ns rtmodel-at 2.5 up $n(3)
cbr 0 4 1 200k
ftp 3 1 2
$ns at 2 {[$n(0) rtObject?] dump-routes $log}
run_until 4
