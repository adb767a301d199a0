# What the scripts in this folder share.
set ns [new Simulator]
set tr [open out.tr w]
set nam [open out.nam w]
set log [open log.txt w]

proc trace_everything {} {
    global ns tr nam
    $ns trace-all $tr
    $ns namtrace-all $nam
}

proc nodes {count} {
    global ns n
    for {set i 0} {$i < $count} {incr i} { set n($i) [$ns node] }
}

proc join_pairs {pairs {bandwidth 1Mb} {delay 10ms} {queue DropTail}} {
    global ns n
    foreach {a b} $pairs { $ns duplex-link $n($a) $n($b) $bandwidth $delay $queue }
}

proc flow {sender receiver application from to id start} {
    global ns n
    set src [new Agent/$sender]
    set dst [new Agent/$receiver]
    $ns attach-agent $n($from) $src
    $ns attach-agent $n($to) $dst
    $ns connect $src $dst
    $src set fid_ $id
    set app [new Application/$application]
    $app attach-agent $src
    $ns at $start "$app start"
    return $app
}

proc ftp {from to id {start 0.1}} { flow TCP/Reno TCPSink FTP $from $to $id $start }

proc cbr {from to id rate {size 500} {start 0.1}} {
    set app [flow UDP Null Traffic/CBR $from $to $id $start]
    $app set packetSize_ $size
    $app set rate_ $rate
    $app set random_ 1
    return $app
}

# Sources 2, 3 and 4 share the link from 0 to 1.
proc bottleneck {queue} {
    nodes 5
    join_pairs {2 0 3 0 4 0} 10Mb 2ms
    join_pairs {0 1} 1Mb 15ms $queue
    ftp 2 1 1
    ftp 3 1 2 0.4
    cbr 4 1 3 600k 300
}

proc link {a b} {
    global ns n
    $ns link $n($a) $n($b)
}

proc note {args} {
    global log
    puts $log [join $args]
}

proc run_until {time} {
    global ns tr nam log
    $ns at $time "$ns flush-trace; close $tr; close $nam; close $log; exit 0"
    $ns run
}
