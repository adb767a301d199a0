package tcl

type commandState struct{ replay *replay }
type replay struct{ depth int }

func (r *replay) substitute(in *Interp, p *part) (*Value, error) { return in.evalBlock(p.body) }

func (in *Interp) evalSuspect(s *statement, _ []statement) (*Value, int, error) {
	v, err := in.evalStatement(s)
	return v, 0, err
}
func (in *Interp) evalBroken(e *syntaxError) (*Value, error) { return nil, in.syntaxFailure(e) }
func (in *Interp) evalOnce(text string, at place) (*Value, error) {
	return in.evalBlock(parseBlock(text, at))
}
func (in *Interp) defineGlobals() {}
func (in *Interp) defineBuiltins() {
	for _, b := range []builtin{
		{"proc", 3, 3, "name args body", cmdProc},
		{"set", 1, 2, "varName ?newValue?", func(in *Interp, args []*Value) (*Value, error) {
			if len(args) == 1 {
				return in.Var(args[0].String())
			}
			return in.write(parseName(args[0].String()), args[1])
		}},
	} {
		in.install(&command{name: b.name, run: b.run, min: b.min, max: b.max, usage: b.usage})
	}
}
