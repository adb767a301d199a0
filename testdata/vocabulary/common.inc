# What the scripts beside this one share.

proc begin {} {
    global ns trace nam
    set ns [new Simulator]
    set trace [open out.tr w]
    set nam [open out.nam w]
    $ns trace-all $trace
    $ns namtrace-all-wireless $nam 900 400
}

# Prepares for count mobile nodes. Further arguments go to node-config.
proc field {count args} {
    global ns topo god
    set topo [new Topography]
    $topo load_flatgrid 900 400
    set god [create-god $count]
    if {"-propInstance" ni $args && "-propType" ni $args} { lappend args -propType Propagation/TwoRayGround }
    eval $ns node-config -adhocRouting AODV -llType LL -macType Mac/802_11 -ifqType Queue/DropTail/PriQueue \
        -ifqLen 20 -antType Antenna/OmniAntenna -phyType Phy/WirelessPhy -topoInstance $topo \
        -channel [new Channel/WirelessChannel] -agentTrace ON -routerTrace ON -macTrace ON $args
}

proc place {x y} {
    global ns node
    set n [$ns node]
    $n set X_ $x
    $n set Y_ $y
    $n set Z_ 0
    return [set node([$n id]) $n]
}

proc row {count spacing} {
    for {set i 0} {$i < $count} {incr i} { place [expr {20 + $i * $spacing}] [expr {100 + $i % 2 * 7.3}] }
}

proc flow {from to start {interval 0.1}} {
    global ns node
    set udp [new Agent/UDP]
    set null [new Agent/Null]
    $ns attach-agent $node($from) $udp
    $ns attach-agent $node($to) $null
    $ns connect $udp $null
    set cbr [new Application/Traffic/CBR]
    $cbr set packetSize_ 400
    $cbr set interval_ $interval
    $cbr attach-agent $udp
    $ns at $start "$cbr start"
    return $cbr
}

# Writes to log.txt, which ns-2's own chatter does not reach.
set log [open log.txt w]
proc say {args} { puts $::log [join $args] }

proc runFor {seconds} {
    global ns node trace nam
    foreach id [lsort -integer [array names node]] { $ns at $seconds "$node($id) reset" }
    $ns at $seconds "$ns halt"
    $ns run
    $ns flush-trace
    close $trace
    close $nam
}
