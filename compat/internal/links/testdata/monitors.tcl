# Queue and flow monitors, and traces of single links.
source common.inc
bottleneck RED
$ns trace-queue $n(0) $n(1) $tr
$ns namtrace-queue $n(0) $n(1) $nam
$ns trace-queue $n(1) $n(0) $log
set flows [$ns makeflowmon Fid]
$ns attach-fmon [link 0 1] $flows 1
$flows attach $log
set monitor [$ns monitor-queue $n(0) $n(1) $log 0.25]
$monitor set-delay-samples [new Samples]
$monitor set estimate_rate_ 1
[link 0 1] queue-sample-timeout
$ns monitor-queue $n(0) $n(2) $log 1
[link 0 2] queue-sample-timeout
[link 0 2] start-tracing
$ns queue-limit $n(4) $n(0) 2
$ns bandwidth $n(4) $n(0) 700k
$ns drop-trace $n(4) $n(0) [$ns create-trace Drop $log $n(4) $n(0)]
proc report {} {
    global monitor flows
    foreach name {size_ pkts_ parrivals_ bdepartures_ pdrops_ bdrops_ first_pkt_ last_pkt_} { note $name [$monitor set $name] }
    note [format %.6f [$monitor set estRate_]] [[$monitor get-pkts-integrator] set lasty_]
    set waits [$monitor get-delay-samples]
    note [$waits cnt] [$waits mean] [$waits variance]
    $flows dump
    foreach f [$flows flows] { note [$f set flowid_] [$f set src_] [$f set epdrops_] [[$f get-delay-samples] mean] }
    note [[[$flows classifier] lookup auto 0 0 2] set bdepartures_] [[$flows classifier] lookup auto 0 0 9]
    $monitor reset
}
$ns at 2.1 report
$ns at 5.9 report
run_until 6
