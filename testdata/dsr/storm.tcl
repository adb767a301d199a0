# Fast nodes on a narrow field, so that links break often, and every kind of sender.
set nodes 30
set stop 40
Agent/DSRAgent set ttl_ 9

set ns [new Simulator]
set out [open out.tr w]
$ns trace-all $out
set field [new Topography]
$field load_flatgrid 1600 200
set god [create-god $nodes]
$ns node-config -adhocRouting DSR -ifqType CMUPriQueue -ifqLen 3 -llType LL -macType Mac/802_11 \
    -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $field -agentTrace ON -routerTrace ON -macTrace OFF

set dice [new RNG]
for {set i 0} {$i < $nodes} {incr i} {
    set n($i) [$ns node]
    $n($i) set X_ [$dice uniform 1 1599]
    $n($i) set Y_ [$dice uniform 1 199]
    for {set t 0} {$t < $stop} {incr t 8} {
        $ns at $t "$n($i) setdest [$dice uniform 1 1599] [$dice uniform 1 199] 60"
    }
    for {set j 0} {$j < $i} {incr j} {
        $god set-dist $j $i [expr {$i - $j}]
    }
    $ns at $stop "$n($i) reset"
}
puts $out "[$n(1) info class] $n(1) [$n(1) set dsr_agent_]"
[$n(3) set ragent_] rt_rq_period 0.1
[$n(4) set ragent_] rt_rq_max_period 3
[$n(5) set ragent_] send_timeout 4

proc every {gap command} {
    uplevel #0 $command
    $::ns at [expr {[$::ns now] + $gap}] [list every $gap $command]
}
for {set i 10} {$i < 20} {incr i} {
    $ns at 0.$i [list every 0.25 "[$ns create-connection UDP $n($i) Null $n([expr {$i + 10}]) $i] send 200"]
}
set tcp [$ns create-connection TCP $n(0) TCPSink $n(8) 1]
$ns at 1 "[$tcp attach-app FTP] produce 300"

set toSelf [$ns create-connection UDP $n(4) Null $n(4) 2]
$ns at 3 "$toSelf send 100"
set shortLived [$ns create-connection UDP $n(6) Null $n(2) 3]
$shortLived set ttl_ 1
$ns at 0.5 [list every 0.5 "$shortLived send 10"]
set toAll [new Agent/UDP]
$ns attach-agent $n(5) $toAll
$toAll set dst_addr_ -1
$toAll set dst_port_ 0
$ns at 4 [list every 1.3 "$toAll send 100"]

Agent/Ping instproc recv {from milliseconds} { puts $::out "ping $from $milliseconds" }
foreach i {7 9} {
    set ping($i) [new Agent/Ping]
    $ns attach-agent $n($i) $ping($i)
}
$ns connect $ping(7) $ping(9)
$ns at 0 [list every 1 "$ping(7) send"]

$ns at $stop "$ns flush-trace; close $out; $ns halt"
$ns run
