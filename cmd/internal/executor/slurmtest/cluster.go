//go:build slurm && unix

package slurmtest

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// ArrayLimit is the cluster's MaxArraySize. It is small so that tests pass it.
const ArrayLimit = 4

// The node claims more processors than the machine may have, so that tasks seldom queue.
const config = `ClusterName=test
SlurmctldHost=%[5]s(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=%[4]s
SlurmdUser=%[4]s
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
MaxArraySize=%[6]d
NodeName=node NodeHostname=%[5]s NodeAddr=127.0.0.1 CPUs=8 RealMemory=4000
PartitionName=main Nodes=node Default=YES State=UP
PartitionName=other Nodes=node State=UP
`

// Start starts a cluster, points Slurm's programs at it, and stops it when the test ends.
func Start(t *testing.T) {
	t.Helper()
	// Not t.TempDir: the path of a socket must be short.
	folder, err := os.MkdirTemp("", "slurm")
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(folder) })
	me, err := user.Current()
	must(t, err)
	in := func(name string) string { return filepath.Join(folder, name) }
	host, wrapper := loopbackHost(t)
	must(t, os.Mkdir(in("state"), 0o700))
	must(t, os.Mkdir(in("spool"), 0o700))
	must(t, os.WriteFile(in("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	ports := freePorts(t, 2)
	must(t, os.WriteFile(in("slurm.conf"), fmt.Appendf(nil, config, folder, ports[0], ports[1], me.Username, host, ArrayLimit), 0o600))
	t.Setenv("SLURM_CONF", in("slurm.conf"))
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")

	daemon(t, in("munged.log"), "munged", "--foreground", "--force", "--key-file="+in("munge.key"),
		"--socket="+in("munge.socket"), "--pid-file="+in("munged.pid"), "--seed-file="+in("munged.seed"))
	Await(t, "munge answers", func() bool {
		return exec.Command("munge", "--no-input", "--socket="+in("munge.socket")).Run() == nil
	})
	daemon(t, in("slurmctld.log"), append(wrapper, "slurmctld", "-D", "-c", "-i")...)
	Await(t, "slurmctld listens", func() bool {
		connection, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", ports[0]))
		return err == nil && connection.Close() == nil
	})
	daemon(t, in("slurmd.log"), append(wrapper, "slurmd", "-D", "-N", "node")...)
	Await(t, "the node is idle", func() bool {
		out, _ := exec.Command("sinfo", "--noheader", "--partition=main", "--format=%T").Output()
		return strings.TrimSpace(string(out)) == "idle"
	})
	t.Cleanup(func() {
		Ask(t, "scancel", "--user="+me.Username)
		Await(t, "the queue is empty", func() bool { return len(Ask(t, "squeue", "--noheader")) == 0 })
	})
}

// loopbackHost returns a host name that means loopback, and the words that make a daemon take it
// for the machine's: that name's address is the only one besides "any" that Slurm can listen on.
func loopbackHost(t *testing.T) (host string, wrapper []string) {
	host, err := os.Hostname()
	must(t, err)
	addresses, err := net.LookupIP(host)
	if err == nil && !slices.ContainsFunc(addresses, func(ip net.IP) bool { return !ip.IsLoopback() }) {
		host, _, _ = strings.Cut(host, ".")
		return host, nil
	}
	return "localhost", slices.Clip([]string{"unshare", "--uts", "sh", "-c", `hostname localhost && exec "$@"`, "sh"})
}

func freePorts(t *testing.T, count int) (ports []int) {
	for range count {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		defer listener.Close()
		ports = append(ports, listener.Addr().(*net.TCPAddr).Port)
	}
	return ports
}

func daemon(t *testing.T, logPath string, words ...string) {
	log, err := os.Create(logPath)
	must(t, err)
	defer log.Close()
	command := exec.Command(words[0], words[1:]...)
	command.Stdout, command.Stderr = log, log
	must(t, command.Start())
	t.Cleanup(func() {
		force := time.AfterFunc(5*time.Second, func() { _ = command.Process.Kill() })
		defer force.Stop()
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
		if t.Failed() {
			text, _ := os.ReadFile(logPath)
			t.Logf("%s ends:\n%s", filepath.Base(logPath), text[max(0, len(text)-2000):])
		}
	})
}

// Ask runs one of Slurm's programs and returns the words that it prints.
func Ask(t *testing.T, program string, args ...string) []string {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, out)
	}
	return strings.Fields(string(out))
}

// Await waits until a condition holds, and fails the test if that takes a minute.
func Await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
