# What nam is told of links.
source common.inc
trace_everything
nodes 6
join_pairs {0 1 2 1 1 3 3 4} 1.5Mb 0.01
$ns simplex-link $n(4) $n(5) 64k 100us SFQ
$ns simplex-link $n(5) $n(4) 1MB 2ms DropTail
join_pairs {2 1} 3Mb 7ms
$ns duplex-link-op $n(1) $n(0) orient right-down
$ns simplex-link-op $n(5) $n(4) orient 45deg
$ns duplex-link-op $n(1) $n(3) queuePos 0.5
$ns simplex-link-op $n(4) $n(5) queuePos 1.5
$ns duplex-link-op $n(1) $n(3) color green
$ns duplex-link-op $n(3) $n(4) label "the long way"
$ns at 0.3 {$ns duplex-link-op $n(3) $n(4) label back; [link 0 1] color #ff0000; [link 0 1] color blue}
$ns at 0.4 {[link 0 1] label-color red; [link 0 1] label-at down; note [[link 1 0] get-attribute ORIENTATION]}
[link 3 4] dynamic
[link 3 4] trace-dynamics $ns $log
$ns at 0.5 {[link 3 4] down; note [[link 3 4] up?]}
$ns at 0.7 {[link 3 4] up}
ftp 0 5 1
note [link 4 5] [[link 4 5] queue] [[link 4 5] link] [[link 4 5] head] [$ns link 5 4] [$ns link 0 5]
run_until 1.5
