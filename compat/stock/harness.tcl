# Runs part of the time of a script under an unmodified ns-2, knowing nothing of its protocols.
#
#   ns harness.tcl FOLDER ROUTERS TRAFFIC STOP RAND_SEED RNG_SEED SURVEY SCRIPT ?ARG...?
#
# Routing agents start at ROUTERS, what agents send before TRAFFIC is discarded, and the run ends
# at STOP. The files that the script writes go to FOLDER, where "report" says what happened.

namespace eval ::harness {
    set ::argv [lassign $::argv folder routers traffic stop randSeed rngSeed survey ::argv0]
    set ::argc [llength $::argv]
    set report [::open [file join $folder report] w]
    set makingNode 0
    set planned 0
    array set moved {}   ;# a path that the script wrote -> where it went
    array set pathOf {}  ;# channel -> path
    array set muted {}   ;# agent -> its own target
    array set held {}    ;# sources that wait to start
    set heldOrder {}

    proc tell {key value} { puts $::harness::report "$key [string map {\n { } \r { }} $value]" }

    # Replaces a method by body, which reaches the old one as ns2go-NAME.
    proc wrap {class name body} {
        if {$name in [$class info instprocs]} {
            set parameters {}
            foreach p [$class info instargs $name] {
                lappend parameters [expr {[$class info instdefault $name $p value] ? [list $p $value] : $p}]
            }
            $class instproc ns2go-$name $parameters [$class info instbody $name]
        } else {
            $class instproc ns2go-$name args "\$self cmd $name {*}\$args"
        }
        $class instproc $name args $body
    }

    proc early {} { expr {[[Simulator instance] now] < $::harness::traffic} }

    # Queues the harness's own events ahead of any of the script's.
    proc plan {ns} {
        if {[incr ::harness::planned] > 1} return
        if {$::harness::traffic > 0 && !$::harness::survey} { $ns ns2go-at $::harness::traffic ::harness::release }
        if {$::harness::stop < Inf} { $ns ns2go-at $::harness::stop {exit 0} }
    }

    proc release {} {
        foreach {agent target} [array get ::harness::muted] { catch { $agent target $target } }
        foreach source $::harness::heldOrder {
            if {[info exists ::harness::held($source)]} {
                unset ::harness::held($source)
                $source ns2go-start
            }
        }
    }

    proc locate {path} {
        set whole [file normalize $path]
        if {[info exists ::harness::moved($whole)]} { return $::harness::moved($whole) }
        tell read $whole
        return $path
    }

    foreach command {open source exit ns-random} { rename ::$command ::harness::real-$command }
}

proc open {path {access r} args} {
    if {$access in {r rb RDONLY}} {
        if {[string match |* $path]} { error "a time-parallel run starts no programs: $path" }
        return [::harness::real-open [::harness::locate $path] $access {*}$args]
    }
    set whole [file normalize $path]
    if {![info exists ::harness::moved($whole)]} {
        set ::harness::moved($whole) [file join $::harness::folder file[array size ::harness::moved]]
        close [::harness::real-open $::harness::moved($whole) w]
    }
    set channel [::harness::real-open $::harness::moved($whole) $access {*}$args]
    set ::harness::pathOf($channel) $::harness::moved($whole)
    return $channel
}

proc source {path} { uplevel 1 [list ::harness::real-source [::harness::locate $path]] }

proc exec args {}

rename file ::harness::real-file
proc file {command args} {
    if {$command ni {delete rename copy mkdir}} { ::harness::real-file $command {*}$args }
}

proc exit {{status 0}} {
    foreach ns [Simulator info instances] {
        ::harness::tell end [$ns now]
        catch { ::harness::tell routing [$ns set routingAgent_] }
        catch { ::harness::tell energy [$ns set energyModel_] }
    }
    ::harness::real-exit $status
}

# Seed 0 means the time of day, which would give each segment a different scenario.
proc ns-random args { ::harness::real-ns-random {*}[expr {$args eq "0" ? $::harness::randSeed : $args}] }
::harness::wrap RNG seed { $self ns2go-seed {*}[expr {$args eq "0" ? $::harness::randSeed : $args}] }

::harness::wrap Simulator trace-all {
    catch { ::harness::tell trace $::harness::pathOf([lindex $args 0]) }
    $self ns2go-trace-all {*}$args
}

::harness::wrap Simulator node {
    incr ::harness::makingNode
    set node [$self ns2go-node {*}$args]
    incr ::harness::makingNode -1
    return $node
}

# Whatever is scheduled while a node is being made is the start of its protocols.
::harness::wrap Simulator at {
    ::harness::plan $self
    if {$::harness::makingNode} {
        if {$::harness::survey} return
        if {[lindex $args 0] < $::harness::routers} { lset args 0 [expr {[lindex $args 0] + $::harness::routers}] }
    } elseif {$::harness::survey} {
        ::harness::tell at [join $args]
    }
    $self ns2go-at {*}$args
}

::harness::wrap Node attach {
    set result [$self ns2go-attach {*}$args]
    set agent [lindex $args 0]
    if {!$::harness::makingNode && [::harness::early]} {
        ::harness::tell agent [$agent info class]
        set ::harness::muted($agent) [$agent target]
        $agent target [[Simulator instance] set nullAgent_]
    }
    return $result
}

# A TCP that went unheard would back off for a minute, so its sources wait instead.
foreach ::harness::class {Application/FTP Application/Telnet Source/FTP} {
    ::harness::wrap $::harness::class start {
        if {![::harness::early]} { return [$self ns2go-start {*}$args] }
        set ::harness::held($self) 1
        lappend ::harness::heldOrder $self
    }
    ::harness::wrap $::harness::class stop {
        if {![::harness::early]} { return [$self ns2go-stop {*}$args] }
        unset -nocomplain ::harness::held($self)
    }
}

expr {srand($::harness::randSeed)}
if {$::harness::rngSeed != 0} { $defaultRNG seed $::harness::rngSeed }
source $argv0
exit 0
