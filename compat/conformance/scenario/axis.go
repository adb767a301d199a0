package scenario

// An axis is one way in which scenarios differ: a few values, and the place where one is put.
type axis struct {
	size   int
	choose func(value int)
}

// over gives a field each of the values. Listing a value twice doubles its share.
func over[T any](field *T, values ...T) axis {
	return axis{len(values), func(i int) { *field = values[i] }}
}

// span gives a field each integer from low to high, both included.
func span(field *int, low, high int) axis {
	return axis{high - low + 1, func(i int) { *field = low + i }}
}

// oneIn turns a flag on in one scenario of every n.
func oneIn(n int, flag *bool) axis {
	return axis{n, func(i int) { *flag = i == 0 }}
}

// setting adds one of the commands to one scenario of every n.
func setting(n int, list *[]string, commands ...string) axis {
	return axis{n * len(commands), func(i int) {
		if i < len(commands) {
			*list = append(*list, commands[i])
		}
	}}
}

// A deal is one of a numbered series of samples, the first of which is 0.
type deal struct{ series, number uint64 }

// sample puts a value on each axis. An axis is dealt like a pack of cards, shuffled again only when
// it runs out, so a few scenarios in a row try all its values. Of two axes on a field the later wins.
func (d deal) sample(axes []axis) {
	for i, a := range axes {
		size := uint64(a.size)
		pack := newDice(d.series+uint64(i), d.number/size).Perm(a.size)
		a.choose(pack[d.number%size])
	}
}

// seed is for what a scenario leaves to chance, such as the places of its nodes.
func (d deal) seed() uint64 { return newDice(d.number, d.series).Uint64() }
