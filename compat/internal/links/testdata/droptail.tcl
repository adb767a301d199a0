# DropTail's options, and a link that is changed while it runs.
source common.inc
trace_everything
Queue/DropTail set drop-front_ true
bottleneck DropTail
set q [[link 0 1] queue]
$ns queue-limit $n(0) $n(1) 12
$q set summarystats_ true
[[link 0 1] link] set avoidReordering_ true
$ns at 1 {$q set drop_front_ false; $ns queue-limit $n(0) $n(1) 4; $q shrink-queue}
$ns at 2 {$q set queue_in_bytes_ true; $q set limit_ 9}
$ns at 2.5 {$ns bandwidth $n(0) $n(1) 2.5Mb duplex}
$ns at 3 {$ns delay $n(0) $n(1) 80ms duplex}
$ns at 3.5 {$ns delay $n(0) $n(1) 1ms duplex}
$ns at 4 {note [[link 0 1] bw] [[link 1 0] delay] [[link 0 1] qsize] [[link 0 1] id] [[link 0 1] cost?] [$n(0) neighbors]}
foreach time {0.05 0.13 4.2} { $ns at $time {note [$q set blocked_]} }
$ns at 4.5 {$q printstats}
run_until 5
