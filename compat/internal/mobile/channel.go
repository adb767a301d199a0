package mobile

import (
	"ns2go/compat/internal/world"
	"ns2go/engine/propagation"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// holding makes a constructor that only gives the object a new payload.
func holding[T any](create func() T) func(*otcl.Object, []*tcl.Value) error {
	return func(self *otcl.Object, _ []*tcl.Value) error {
		self.Payload = create()
		return nil
	}
}

func zero[T any]() (value T) { return value }

func (s *scene) installChannel() {
	s.Objects.Define("Channel").Defaults("delay_", "4us") // radio signals travel at the speed of light instead
	s.Objects.Define("Channel/WirelessChannel").Constructor(holding(s.medium.NewChannel))

	s.Define("Propagation", world.Methods{"topography topography": world.Nothing})
	s.Objects.Define("Propagation/FreeSpace").Constructor(holding(zero[propagation.FreeSpace]))
	s.Objects.Define("Propagation/TwoRayGround").Constructor(holding(zero[propagation.TwoRayGround]))
	s.Define("Propagation/Shadowing", world.Methods{
		"seed kind seed": world.On(func(model *propagation.Shadowing, args []*tcl.Value) (*tcl.Value, error) {
			return nil, s.Reseed(&model.Random, args[0].String(), args[1].Atoi())
		}),
	}).Defaults("pathlossExp_", "2.0", "std_db_", "4.0", "dist0_", "1.0", "seed_", "0").Constructor(s.newShadowing)
}

func (s *scene) newShadowing(self *otcl.Object, _ []*tcl.Value) error {
	model, seed := &propagation.Shadowing{Spare: s.Sim.Random.Spare()}, 0
	self.Payload = model
	err := self.BindAll(otcl.Bindings{
		"pathlossExp_": otcl.Real(&model.Exponent),
		"std_db_":      otcl.Real(&model.DeviationDB),
		"dist0_":       otcl.Real(&model.Reference),
		"seed_":        otcl.Int(&seed),
	})
	if err != nil {
		return err
	}
	return s.Reseed(&model.Random, "predef", seed)
}
