// Package tcl interprets Tcl 8.6 as it behaves inside ns-2: tcl_precision is 17,
// arrays list their names in Tcl's hash order, and rand follows Tcl's sequence.
// Integers have 64 bits; a result that needs more is an error.
//
// An [Interp] and the values that pass through it belong to one goroutine.
// Interpreters share nothing, so any number of them may run at once.
package tcl
