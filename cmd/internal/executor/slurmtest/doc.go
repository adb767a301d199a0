// Package slurmtest starts a one-node Slurm cluster on loopback for tests with the build tag slurm.
// It needs Debian's slurmctld, slurmd, slurm-client and munge, and changes nothing outside a
// temporary folder.
package slurmtest
