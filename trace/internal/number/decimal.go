package number

import (
	"math"
	"strconv"
)

// ToDecimal returns v in units of 10^-places, rounded as AppendFixed rounds it.
// It fails if that takes more than 18 digits. Places is at most 18.
func ToDecimal(v float64, places int) (units int64, ok bool) {
	whole, fraction, ok := split(math.Abs(v), places)
	if !ok || whole >= powersOfTen[18-places] {
		return 0, false
	}
	units = int64(whole*powersOfTen[places] + fraction)
	if v < 0 {
		units = -units
	}
	return units, true
}

// FromDecimal returns the double nearest to units × 10^-places.
func FromDecimal(units int64, places int) float64 {
	if -1<<53 <= units && units <= 1<<53 && uint(places) <= 18 {
		return float64(units) / float64(int64(powersOfTen[places])) // both are exact
	}
	v, _ := strconv.ParseFloat(strconv.FormatInt(units, 10)+"e"+strconv.Itoa(-places), 64)
	return v
}
