# Four flows share a link through FQ.
source common.inc
trace_everything
Queue set limit_ 8
Queue/DRR set blimit_ 9000
bottleneck FQ
cbr 0 1 4 300k 900 1.5
set monitor [$ns monitor-queue $n(0) $n(1) 0]
$ns at 3.9 {note [$monitor set pdrops_] [$monitor set pkts_]}
run_until 4
