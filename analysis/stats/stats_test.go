package stats

import (
	"encoding/json"
	"math"
	"testing"
)

func TestStudentTMatchesPrintedTables(t *testing.T) {
	for freedom, want := range map[float64]float64{1: 12.706, 2: 4.303, 9: 2.262, 30: 2.042, 1e5: 1.960} {
		if got := studentT95(freedom); math.Abs(got-want) > 5e-4 {
			t.Errorf("%v degrees of freedom: got %v, want %v", freedom, got, want)
		}
	}
}

func TestMean95(t *testing.T) {
	got := Mean95([]float64{1, 2, math.NaN(), 3})
	if want := 4.302653 / math.Sqrt(3); got.N != 3 || got.Mean != 2 || math.Abs(float64(got.HalfWidth)-want) > 1e-5 {
		t.Errorf("got %+v, want 2 ± %v from 3 samples", got, want)
	}
	if one := Mean95([]Number{7}); one.Mean != 7 || one.HalfWidth.Defined() {
		t.Errorf("one sample: got %+v", one)
	}
	if none := Mean95[float64](nil); none.N != 0 || none.Mean.Defined() {
		t.Errorf("no sample: got %+v", none)
	}
}

func TestRelativeErrorIsSigned(t *testing.T) {
	if got := RelativeError(3, 4); got != -0.25 {
		t.Errorf("got %v, want -0.25", got)
	}
	if RelativeError(1, 0).Defined() || RelativeError(Undefined(), 1).Defined() {
		t.Error("an error with no reference or no measurement must be undefined")
	}
}

func TestUndefinedIsNullInJSON(t *testing.T) {
	text, err := json.Marshal([]Number{Ratio(1, 0), 0.5})
	if err != nil || string(text) != "[null,0.5]" {
		t.Fatalf("got %s, %v", text, err)
	}
	var back []Number
	if err := json.Unmarshal(text, &back); err != nil || back[0].Defined() || back[1] != 0.5 {
		t.Errorf("got %v, %v", back, err)
	}
}
