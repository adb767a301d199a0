# Order, cancelling and odd spellings of scheduled commands.
source common.inc
set ns [new Simulator]
$ns use-scheduler Heap
say [$ns now] [$ns is-started] [Simulator instance] [$ns nullagent]
proc mark {text} { say [$::ns now] $text }
foreach text {a b c} { $ns at 1 "mark $text" }
$ns at 0.1s {mark stray-letter}
$ns at .3 {$ns at -0.25 {mark negative-is-a-delay}; $ns after 0.1*3 {mark after}; $ns at-now {mark now}}
$ns at 0.7 {$ns at 1 {mark d}; say [catch {$ns at 0.2 x}] [$ns is-started]}
$ns cancel [$ns at 0.5 {mark cancelled}]
set doomed [$ns at 1.5 {mark doomed}]
$ns at 1.5 {mark spared}
$ns at 1.2 {$ns cancel $doomed}
Class Ticker -superclass Timer
Ticker instproc timeout {} { mark tick; $self resched 0.45 }
[new Ticker $ns] sched 0.05
$ns at 2 {$ns halt; mark halting}
$ns at 2 {mark too-late}
$ns run
mark done
say [time_parse 3ms] [delay_parse 2] [bw_parse 1.5Mb] [bw_parse 2kB/s] [$ns bw_parse 9600] [find-max {3 9 4}] [ns-version]
say [lsort [array names opt]]
