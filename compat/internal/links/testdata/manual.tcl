# Routes set by hand.
source common.inc
trace_everything
$ns rtproto Manual
nodes 4
join_pairs {0 1 1 2 2 3 3 0}
foreach {a b} {0 1 1 2 2 3} { [$n($a) get-module Manual] add-route-to-adj-node -default $n($b) }
[$n(3) get-module Manual] add-route-to-adj-node $n(0)
ftp 0 3 1
run_until 1
