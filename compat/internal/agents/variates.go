package agents

import (
	"fmt"
	"strings"

	"ns2go/compat/internal/world"
	"ns2go/engine/variate"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

func defineRandomVariables(w *world.World) {
	w.Define("RandomVariable", world.Methods{
		"value": world.On(func(v *variate.Variable, _ []*tcl.Value) (*tcl.Value, error) {
			// C writes inf and nan where Go writes +Inf and NaN.
			return tcl.Str(strings.TrimPrefix(strings.ToLower(fmt.Sprintf("%e", v.Value())), "+")), nil
		}),
		"use-rng rng": world.On(func(v *variate.Variable, args []*tcl.Value) (*tcl.Value, error) {
			stream, err := w.Stream(args[0])
			if err == nil {
				v.Stream = stream
			}
			return nil, err
		}),
		"test count": func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
			for range args[0].Atoi() {
				value, err := self.Call("value")
				if err == nil {
					_, err = w.Interp.Call(tcl.Str("puts"), value)
				}
				if err != nil {
					return nil, err
				}
			}
			return nil, nil
		},
	})

	distribution(w, "Constant", "val_ 1.0", func(d *variate.Constant) otcl.Bindings {
		return otcl.Bindings{"val_": otcl.Real(&d.Value)}
	})
	distribution(w, "Uniform", "min_ 0.0 max_ 1.0", func(d *variate.Uniform) otcl.Bindings {
		return otcl.Bindings{"min_": otcl.Real(&d.Min), "max_": otcl.Real(&d.Max)}
	})
	distribution(w, "Exponential", "avg_ 1.0", func(d *variate.Exponential) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean)}
	})
	distribution(w, "HyperExponential", "avg_ 1.0 cov_ 4.0", func(d *variate.HyperExponential) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean), "cov_": otcl.Real(&d.Variation)}
	})
	distribution(w, "Erlang", "lambda_ 1.0 k_ 1.0", func(d *variate.Erlang) otcl.Bindings {
		return otcl.Bindings{"lambda_": otcl.Real(&d.StageMean), "k_": otcl.Int(&d.Stages)}
	})
	distribution(w, "Gamma", "alpha_ 1.0 beta_ 1.0", func(d *variate.Gamma) otcl.Bindings {
		return otcl.Bindings{"alpha_": otcl.Real(&d.Shape), "beta_": otcl.Real(&d.Scale)}
	})
	distribution(w, "Pareto", "avg_ 1.0 shape_ 1.5", func(d *variate.Pareto) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean), "shape_": otcl.Real(&d.Shape)}
	})
	distribution(w, "ParetoII", "avg_ 10.0 shape_ 1.2", func(d *variate.ParetoII) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean), "shape_": otcl.Real(&d.Shape)}
	})
	distribution(w, "Normal", "avg_ 0.0 std_ 1.0", func(d *variate.Normal) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean), "std_": otcl.Real(&d.Std)}
	})
	distribution(w, "LogNormal", "avg_ 1.0 std_ 1.0", func(d *variate.LogNormal) otcl.Bindings {
		return otcl.Bindings{"avg_": otcl.Real(&d.Mean), "std_": otcl.Real(&d.Std)}
	})
	// ns-2 uses shape_ as the scale and scale_ as the shape.
	distribution(w, "Weibull", "scale_ 1.0 shape_ 1.0", func(d *variate.Weibull) otcl.Bindings {
		return otcl.Bindings{"scale_": otcl.Real(&d.Shape), "shape_": otcl.Real(&d.Scale)}
	}).Method("init", initWeibull)
	distribution(w, "Empirical", "minCDF_ 0 maxCDF_ 1 interpolation_ 0 maxEntry_ 32", func(d *variate.Empirical) otcl.Bindings {
		return otcl.Bindings{
			"minCDF_": otcl.Real(&d.MinShare), "maxCDF_": otcl.Real(&d.MaxShare),
			"interpolation_": otcl.Int(&d.Interpolation), "maxEntry_": otcl.Int(new(int)),
		}
	})
	w.Define("RandomVariable/Empirical", world.Methods{
		"loadCDF file": world.On(func(v *variate.Variable, args []*tcl.Value) (_ *tcl.Value, err error) {
			if d, ok := v.Distribution.(*variate.Empirical); ok {
				d.Points, err = readPoints(w.Interp, args[0])
			}
			return nil, err
		}),
	})
}

// distribution defines the class of random variables whose parameters are a D.
func distribution[D any, P interface {
	*D
	variate.Distribution
}](w *world.World, name, defaults string, bind func(P) otcl.Bindings) *otcl.Class {
	class := w.Define("RandomVariable/"+name, nil).Defaults(strings.Fields(defaults)...)
	return class.Constructor(func(self *otcl.Object, _ []*tcl.Value) error {
		d := P(new(D))
		self.Payload = variate.New(d, &w.Sim.Random)
		return self.BindAll(bind(d))
	})
}

// initWeibull takes "scale shape ?rng?".
func initWeibull(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	args = append([]*tcl.Value(nil), args...)
	if _, err := self.Next(); err != nil || len(args) < 2 {
		return nil, err
	}
	if err := firstError(self.Set("scale_", args[0]), self.Set("shape_", args[1])); err != nil || len(args) < 3 {
		return nil, err
	}
	return self.Call("use-rng", args[2])
}

// readPoints reads lines of a value, a column that is ignored, and a cumulative share.
func readPoints(in *tcl.Interp, file *tcl.Value) ([]variate.Point, error) {
	channel, err := in.Call(tcl.Str("open"), tcl.Str(strings.TrimLeft(file.String(), "|")))
	if err != nil {
		return nil, err
	}
	text, err := in.Call(tcl.Str("read"), channel)
	if _, closeErr := in.Call(tcl.Str("close"), channel); firstError(err, closeErr) != nil {
		return nil, firstError(err, closeErr)
	}
	var points []variate.Point
	for i, line := range strings.Split(text.String(), "\n") {
		switch fields := strings.Fields(line); len(fields) {
		case 0:
		case 1, 2:
			return nil, fmt.Errorf("%s:%d: expected a value, a count and a cumulative probability", file, i+1)
		default:
			points = append(points, variate.Point{Value: otcl.ParseReal(fields[0]), Share: otcl.ParseReal(fields[2])})
		}
	}
	if len(points) == 0 {
		return nil, fmt.Errorf("%s holds no distribution", file)
	}
	return points, nil
}
