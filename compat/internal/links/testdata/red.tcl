# RED's variants side by side, with their variables traced.
source common.inc
trace_everything
Agent/TCP set ecn_ 1
set variants {
    {}
    {thresh_ 3 maxthresh_ 8 q_weight_ 0.02 queue_in_bytes_ false bytes_ false}
    {gentle_ false use_mark_p_ false wait_ false q_weight_ 0.05 drop_rand_ true}
    {setbit_ true q_weight_ 0.01 linterm_ 5}
    {adaptive_ 1 q_weight_ 0 drop_front_ true limit_ 15 ns1_compat_ true}
    {adaptive_ 1 feng_adaptive_ 1 alpha_ 3 beta_ 2 q_weight_ -2}
    {cautious_ 1 q_weight_ 0.01} {cautious_ 2 q_weight_ 0.01} {cautious_ 3 q_weight_ 0.01}
}
nodes [expr 2 * [llength $variants]]
set i 0
foreach settings $variants {
    set j [expr $i + 1]
    join_pairs "$i $j" 1Mb 5ms RED
    set q [[link $i $j] queue]
    note [$q set q_weight_] [$q set thresh_] [$q set maxthresh_] [$q set bottom_]
    foreach {name value} $settings { $q set $name $value }
    $q trace ave_
    $q attach $log
    foreach name {curq_ prob1_ cur_max_p_} { $q trace $name }
    ftp $i $j 1
    ftp $i $j 2 0.3
    set app [cbr $i $j 3 500k]
    $ns at 3 "$app stop"
    incr i 2
}
# Misspelt names are logged once at most.
foreach name {ave curq prob_ size} { [[link 0 1] queue] trace $name }
set idle [new Agent/TCP]
$idle attach $log
$idle tracevar cwnd
run_until 5
