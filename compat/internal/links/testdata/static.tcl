# Ties, costs, one-way links, a loop that TTL ends, and the printed tables.
source common.inc
trace_everything
nodes 12
join_pairs {0 5 0 2 5 7 2 7 7 3 7 1 3 9 1 9 9 4 4 6 6 8 8 0 10 3 11 10}
$ns simplex-link $n(11) $n(0) 2Mb 1ms DropTail
$ns cost $n(0) $n(8) 2.5
$ns cost $n(9) $n(1) 3
foreach {a b} {0 9 9 0 11 6 4 2 8 1} { ftp $a $b $a }
Agent set ttl_ 3
cbr 0 11 20 50k
$ns at 0.5 {$ns dump-routelogic-nh; $ns dump-routelogic-distance; note [[$ns get-routelogic] lookup 0 9]}
$ns at 1 {$ns cost $n(0) $n(2) 7; $ns compute-routes}
run_until 2
