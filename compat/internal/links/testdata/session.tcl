# Links and nodes fail by each model, under routes that are worked out at once.
source common.inc
trace_everything
$ns rtproto Session
nodes 6
join_pairs {0 1 1 2 0 3 3 4 4 2} 1Mb 20ms
join_pairs {2 5} 600k 5ms RED
set monitor [$ns monitor-queue $n(0) $n(1) $log 0.5]
[link 0 1] queue-sample-timeout
set outages [open outages.txt w]
puts $outages "v 1.1 link-down 3 4\nv 1.1 link-down 4 3\nv 1.15 link-down 0 1\nv 1.7 link-up 3 4"
close $outages
$ns rtmodel-at 1.0 down $n(0) $n(1)
$ns rtmodel-at 2 up $n(0) $n(1)
$ns rtmodel Trace outages.txt $n(3) $n(4)
$ns rtmodel Deterministic {1 2 1 5} $n(1)
$ns rtmodel Exponential {0.8 0.2} $n(2) $n(5)
$ns rtmodel-delete [$ns rtmodel Exponential {0.1 0.1} $n(0)]
ftp 0 5 1
cbr 0 2 2 900k
run_until 8
