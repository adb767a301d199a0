# nam hears of queues in the order of a Tcl array, which depends on the moments at which it grew.
source common.inc
trace_everything
expr srand(7)
nodes 14
for {set i 0} {$i < 60} {incr i} {
    set a [expr int(rand() * 14)]
    set b [expr int(rand() * 14)]
    set kind [expr rand()]
    if {$kind < 0.2} {
        link $a $b
    } elseif {$kind < 0.4} {
        $ns simplex-link $n($a) $n($b) 1Mb 1ms DropTail
        [link $a $b] queuePos 1
    } else {
        join_pairs "$a $b"
        $ns duplex-link-op $n($a) $n($b) queuePos 0.5
        if {$kind > 0.8} { $ns duplex-link-op $n($b) $n($a) orient up }
    }
}
run_until 0.1
