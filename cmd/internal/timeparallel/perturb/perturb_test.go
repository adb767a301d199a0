package perturb

import (
	"strings"
	"testing"

	"ns2go/compat"
	"ns2go/compat/conformance/scenario"
)

func TestClassify(t *testing.T) {
	for want, difference := range map[string][]float64{
		"none":                         {0, 0, 0, 0, 0, 0},
		"time-limited, extinct by 6 s": {1, 0, -2, 0, 0, 0},
		"shift of +3 by 4 s":           {1, 3, 3, 3, 3, 3},
		"destabilising":                {1, 0, 0, 0, 1, 0},
	} {
		if got := classify(difference, 2).String(); got != want {
			t.Errorf("%v is %q, want %q", difference, got, want)
		}
	}
}

func experiment(t *testing.T, spec string, o Options) (*Result, error) {
	dir := t.TempDir()
	if err := scenario.Write(spec, dir); err != nil {
		t.Fatal(err)
	}
	return Run(t.Context(), scenario.Main, compat.Options{Dir: dir}, o)
}

const quietLAN = "wlan,nodes=6,flows=3,interval=0.5,seconds=40"

func TestOnePacketInAQuietNetworkDiesAway(t *testing.T) {
	r, err := experiment(t, quietLAN, Options{})
	if err != nil {
		t.Fatal(err)
	}
	// RTS, CTS, data and ACK.
	if frames := r.Findings[framesSent]; frames.Instantaneous.Effect != TimeLimited || frames.Cumulative.Constant != 4 {
		t.Errorf("frames: %+v", frames)
	}
	if sent := r.Findings[agentSent]; sent.Instantaneous.Effect != None || !r.Arrived || r.WarmUp != 1 {
		t.Errorf("sources: %+v; arrived: %v; warm-up: %g", sent, r.Arrived, r.WarmUp)
	}
}

func TestOnePacketUpsetsASaturatedNetwork(t *testing.T) {
	r, err := experiment(t, quietLAN+",source=TCP,bytes=500,seconds=20", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := r.Findings[agentDelay].Instantaneous.Effect; got != Destabilising {
		t.Errorf("the effect on delay is %s", got)
	}
}

func TestRefusals(t *testing.T) {
	for want, o := range map[string]Options{
		"between 0 and 40": {At: new(50.0)},
		"no flow is on":    {At: new(0.0)},
		"different nodes":  {To: new(int32(6))},
		"--size":           {Bytes: -1},
		"bins":             {Bin: 15},
	} {
		if _, err := experiment(t, quietLAN, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
