# What a user's Tcl script finds in its interpreter. The commands *_in_host lead to tcl.py.

namespace eval ::quakesweep {
    # The file and line of the script's command that is running.
    proc where {} {
        for {set level [info frame]} {$level > 0} {incr level -1} {
            set frame [info frame $level]
            if {[dict exists $frame file]} {
                return [list [dict get $frame file] [dict get $frame line]]
            }
        }
        return [list $::argv0 1]
    }

    proc run {name args} {
        set body ""
        # These may end in a block of loads or fibres, which OpenSeesPy takes one by one.
        if {$name eq "fiberSec" || ($name eq "section" && [string match -nocase *fiber* [lindex $args 0]])
            || ($name eq "pattern" && [lindex $args 0] ne "UniformExcitation")} {
            if {[llength $args] > 1 && ![string is double -strict [lindex $args end]]} {
                set body [lindex $args end]
                set args [lrange $args 0 end-1]
            }
        }
        lassign [command_in_host {*}[where] $name {*}$args] status result
        if {$status eq "error"} {
            return -code error $result
        }
        uplevel 1 $body
        return $result
    }

    proc forward {names} {
        foreach name $names {
            interp alias {} ::$name {} ::quakesweep::run $name
        }
    }

    # A parameter replaces what the script assigns to its name before it first reads it.
    proc parameter {name value} {
        set ::$name $value
        trace add variable ::$name {read unset} [list ::quakesweep::guard $name $value]
    }

    proc guard {name value _ _ operation} {
        if {$operation eq "unset"} {
            parameter $name $value
        } elseif {![string match {info exist*} [dict get [info frame -1] cmd]]} {
            trace remove variable ::$name {read unset} [list ::quakesweep::guard $name $value]
            set ::$name $value
            read_in_host $name
        }
    }

    proc before {kind words _} {
        switch $kind {
            source {open_in_host [file normalize [lindex $words end]] r}
            open {open_in_host [file normalize [lindex $words 1]] [lindex [concat $words r] [expr {min(2, [llength $words])}]]}
            cd {list_in_host [file normalize [lindex $words end]]}
        }
    }

    foreach kind {source open cd} {
        # Tracing these, and not wrapping them, keeps the script's own line numbers.
        trace add execution ::$kind enter [list ::quakesweep::before $kind]
    }

    proc leave {args} {
        exit_in_host {*}[where] {*}$args
    }
}

interp alias {} ::exit {} ::quakesweep::leave
interp alias {} ::quit {} ::quakesweep::leave
expr {srand(1)}
