# Flows share a link through SFQ; the trace shows TCP headers.
source common.inc
Trace set show_tcphdr_ 1
trace_everything
Queue set limit_ 8
Queue/DRR set blimit_ 9000
bottleneck SFQ
cbr 0 1 4 300k 900 1.5
flow TCP/Sack1 TCPSink/Sack1 FTP 3 1 5 0.2
set monitor [$ns monitor-queue $n(0) $n(1) 0]
$ns at 3.9 {note [$monitor set pdrops_] [$monitor set pkts_]}
run_until 4
