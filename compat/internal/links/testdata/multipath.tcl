# Distance-vector routing that spreads packets over equal paths.
source common.inc
trace_everything
Node set multiPath_ 1
Agent/rtProto/Direct set preference_ 200
Agent/rtProto/DV set advertInterval 1
nodes 16
for {set i 2} {$i < 16} {incr i} { join_pairs "0 $i $i 1" }
join_pairs {0 1}
$ns cost $n(0) $n(1) 2
$ns cost $n(1) $n(0) 5
$ns rtproto DV
$ns rtmodel Exponential {0.5 0.5} $n(0) $n(15)
$ns rtmodel Deterministic {0.6 0.3} $n(3) $n(1)
cbr 0 1 1 800k
ftp 1 0 2
ftp 4 5 3
run_until 1.6
