# Every kind of error model, before the queue and after the wire.
source common.inc
trace_everything
proc model {class args} {
    set m [eval new $class]
    foreach step $args { eval $m $step }
    return $m
}
proc exponential_variable {mean} {
    set v [new RandomVariable/Exponential]
    $v set avg_ $mean
    return $v
}
set runs [open runs.txt w]
puts $runs "5 2\n10 1\n0 3\n7 4"
close $runs
set good [new ErrorModel/Uniform 0.01]
set bad [new ErrorModel/Uniform 0.5 pkt]
set models [list \
    [model ErrorModel {set rate_ 0.05} {unit pkt} "ranvar [new RandomVariable/Uniform]"] \
    [model ErrorModel {set rate_ 0.0001} {unit byte}] \
    [model ErrorModel {set rate_ 0.0002} {unit bit} {datapktsize 1000} {cntrlpktsize 40}] \
    [model ErrorModel {set rate_ 0.1} {set markecn_ true}] \
    [model ErrorModel {set rate_ 0.1} {set delay_pkt_ true} {set delay_ 0.07}] \
    [model ErrorModel {set rate_ 0.5} {set enable_ 0}] \
    [model ErrorModel/List {droplist {3 9} 4 40}] \
    [model ErrorModel/List {unit byte} {droplist 5000 20000}] \
    [model ErrorModel/Periodic {set period_ 20} {set offset_ 7} {set burstlen_ 2}] \
    [model ErrorModel/Periodic {set period_ 3} {set offset_ 30} {set default_drop_ 1}] \
    [model ErrorModel/Periodic {unit time} {set period_ 0.5} {set offset_ 0.3} {set burstlen_ 0.04}] \
    [model SelectErrorModel {drop-packet 2 7 1}] \
    [new ErrorModel/Trace runs.txt] \
    [new ErrorModel/TwoState [exponential_variable 20] [exponential_variable 3]] \
    [new ErrorModel/Expo {20000 2000} byte] \
    [new ErrorModel/TwoStateMarkov {0.4 0.1}] \
    [new ErrorModel/ComplexTwoStateMarkov {0.3 0.3 0.1 0.1}] \
    [new ErrorModel/MultiState "$good $bad" {0 0} {{0.9 0.1} {0.3 0.7}} pkt pkt 2 $good] \
    [new ErrorModel/MultiState "$good $bad" {0.3 0.1} {{0.5 0.5} {0.9 0.1}} pkt time 2 $good]]
nodes [expr [llength $models] + 1]
set i 0
foreach m $models {
    join_pairs "0 [incr i]" 500k
    if {$i % 2} { $ns lossmodel $m $n(0) $n($i) } else { $ns link-lossmodel $m $n(0) $n($i) }
    if {$i % 5 == 1} { $m drop-target [new Agent/Null] }
    ftp 0 $i 1
    cbr 0 $i 2 200k
}
[link 1 0] install-error [model ErrorModel {set rate_ 0.1} "drop-target [new Agent/Null]"]
run_until 3
