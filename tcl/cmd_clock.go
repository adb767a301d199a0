package tcl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

func clockCommands() *ensemble {
	now := func(read func(time.Time) int64) Command {
		return func(*Interp, []*Value) (*Value, error) { return Int(read(time.Now())), nil }
	}
	return &ensemble{"clock", []builtin{
		{"add", 1, -1, "clockval ?number units?... ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?", clockAdd},
		{"clicks", 0, 1, "?-switch?", func(_ *Interp, args []*Value) (*Value, error) {
			if strings.HasPrefix(optional(args, 0).String(), "-mil") {
				return Int(time.Now().UnixMilli()), nil
			}
			return Int(time.Now().UnixMicro()), nil
		}},
		{"format", 1, -1, "clockval ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?", clockFormat},
		{"microseconds", 0, 0, "", now(time.Time.UnixMicro)},
		{"milliseconds", 0, 0, "", now(time.Time.UnixMilli)},
		{"scan", 1, -1, "string ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?", clockScan},
		{"seconds", 0, 0, "", now(time.Time.Unix)},
	}}
}

func clockOptions(args []*Value) (format string, zone *time.Location, err error) {
	zone = time.Local
	err = allOptions(args, []string{"-format", "-gmt", "-locale", "-timezone"}, func(name string, rest *[]*Value) error {
		v, err := optionValue(name, rest)
		switch {
		case err != nil:
		case name == "-format":
			format = v.String()
		case name == "-timezone":
			zone, err = time.LoadLocation(strings.TrimPrefix(v.String(), ":"))
		case name == "-gmt":
			var gmt bool
			if gmt, err = v.Bool(); gmt {
				zone = time.FixedZone("GMT", 0)
			}
		}
		return err
	})
	return format, zone, err
}

// clockLayout returns Go's layout for a % group, or "".
func clockLayout(group byte) string {
	const groups = "aAbhBdeHImMpSyYzZjDxTXRc+"
	layouts := [len(groups)]string{"Mon", "Monday", "Jan", "Jan", "January", "02", "_2", "15", "03", "01", "04", "PM", "05", "06", "2006",
		"-0700", "MST", "002", "01/02/2006", "01/02/2006", "15:04:05", "15:04:05", "15:04", "Mon Jan _2 15:04:05 2006", time.UnixDate}
	if i := strings.IndexByte(groups, group); i >= 0 {
		return layouts[i]
	}
	return ""
}

// replaceGroups replaces each % group in format, or keeps it if replace gives "".
func replaceGroups(format string, replace func(group byte) string) string {
	var out strings.Builder
	for i := 0; i < len(format); i++ {
		text := format[i : i+1]
		if text == "%" && i+1 < len(format) {
			if i++; format[i] != '%' {
				if text = replace(format[i]); text == "" {
					text = format[i-1 : i+1]
				}
			}
		}
		out.WriteString(text)
	}
	return out.String()
}

func clockFormat(_ *Interp, args []*Value) (*Value, error) {
	seconds, err := args[0].Int64()
	if err != nil {
		return nil, err
	}
	format, zone, err := clockOptions(args[1:])
	if err != nil {
		return nil, err
	}
	if format == "" {
		format = "%a %b %d %H:%M:%S %Z %Y"
	}
	t := time.Unix(seconds, 0).In(zone)
	return Str(replaceGroups(format, func(group byte) string {
		switch group {
		case 's':
			return strconv.FormatInt(seconds, 10)
		case 'k':
			return fmt.Sprintf("%2d", t.Hour())
		case 'l':
			return fmt.Sprintf("%2d", (t.Hour()+11)%12+1)
		case 'w':
			return strconv.Itoa(int(t.Weekday()))
		case 'u':
			return strconv.Itoa((int(t.Weekday())+6)%7 + 1)
		case 'r':
			return t.Format("03:04:05 pm")
		case 'n':
			return "\n"
		case 't':
			return "\t"
		}
		return t.Format(clockLayout(group))
	})), nil
}

func clockScan(_ *Interp, args []*Value) (*Value, error) {
	format, zone, err := clockOptions(args[1:])
	if err != nil {
		return nil, err
	}
	if format == "" {
		return nil, unsupported("clock scan without -format")
	}
	t, err := time.ParseInLocation(replaceGroups(format, clockLayout), args[0].String(), zone)
	if err != nil {
		return nil, errors.New("input string does not match supplied format")
	}
	if t.Year() == 0 {
		year, month, day := time.Now().In(zone).Date()
		if t.YearDay() > 1 {
			_, month, day = t.Date()
		}
		t = time.Date(year, month, day, t.Hour(), t.Minute(), t.Second(), 0, zone)
	}
	return Int(t.Unix()), nil
}

func clockAdd(_ *Interp, args []*Value) (*Value, error) {
	seconds, err := args[0].Int64()
	if err != nil {
		return nil, err
	}
	end := 1
	for end+1 < len(args) && args[end].kind() == integer {
		end += 2
	}
	_, zone, err := clockOptions(args[end:])
	if err != nil {
		return nil, err
	}
	t := time.Unix(seconds, 0).In(zone)
	for step := range slices.Chunk(args[1:end], 2) {
		unit, err := option(step[1], "unit", "years", "months", "weeks", "days", "hours", "minutes", "seconds")
		if err != nil {
			return nil, err
		}
		n := map[string]int{unit: int(step[0].bits)}
		// A month too short for the day gives its last day.
		lastDay := time.Date(t.Year()+n["years"], t.Month()+time.Month(n["months"])+1, 0, 0, 0, 0, 0, zone).Day()
		t = t.AddDate(n["years"], n["months"], 7*n["weeks"]+n["days"]+min(lastDay-t.Day(), 0))
		t = t.Add(time.Duration(3600*n["hours"]+60*n["minutes"]+n["seconds"]) * time.Second)
	}
	return Int(t.Unix()), nil
}

func cmdTime(in *Interp, args []*Value) (_ *Value, err error) {
	count := 1
	if len(args) == 2 {
		if count, err = args[1].Int(); err != nil {
			return nil, err
		}
	}
	start := time.Now()
	for range count {
		if _, err := in.evalBody(args[0]); err != nil {
			return nil, err
		}
	}
	elapsed := time.Since(start).Microseconds()
	each := Int(elapsed)
	if count > 1 {
		each = Float(float64(elapsed) / float64(count))
	}
	return Str(each.String() + " microseconds per iteration"), nil
}

// A timer is a script that "after" has put off. Timers run only inside update
// and vwait; ns-2's scheduler never looks at them.
type timer struct {
	id     string
	due    time.Time
	script *Value
}

func cmdAfter(in *Interp, args []*Value) (*Value, error) {
	state := &in.state
	delay, err := args[0].Int64()
	switch first := args[0].String(); {
	case first == "cancel":
		which := Concat(args[1:]...).String()
		state.timers = slices.DeleteFunc(state.timers, func(t timer) bool { return t.id == which || t.script.String() == which })
		return nil, nil
	case first == "info":
		var ids []string
		for _, t := range state.timers {
			ids = append(ids, t.id)
		}
		return Strings(ids...), nil
	case err != nil && first != "idle":
		return nil, fmt.Errorf("bad argument \"%s\": must be cancel, idle, info, or an integer", first)
	}
	due := time.Now().Add(time.Duration(delay) * time.Millisecond)
	if len(args) == 1 {
		return nil, in.sleepUntil(due)
	}
	t := timer{fmt.Sprintf("after#%d", state.timersMade), due, scriptOf(args[1:])}
	state.timersMade++
	state.timers = append(state.timers, t)
	slices.SortStableFunc(state.timers, func(a, b timer) int { return a.due.Compare(b.due) })
	return Str(t.id), nil
}

func (in *Interp) sleepUntil(due time.Time) error {
	const betweenChecks = 20 * time.Millisecond
	for time.Until(due) > 0 && in.interrupted() == nil {
		time.Sleep(min(time.Until(due), betweenChecks))
	}
	return in.interrupted()
}

func (in *Interp) runNextTimer() error {
	t := in.state.timers[0]
	in.state.timers = in.state.timers[1:]
	if err := in.sleepUntil(t.due); err != nil {
		return err
	}
	_, err := cmdUplevel(in, []*Value{Str("#0"), t.script})
	return err
}

func cmdUpdate(in *Interp, _ []*Value) (_ *Value, err error) {
	for err == nil && len(in.state.timers) > 0 && time.Until(in.state.timers[0].due) <= 0 {
		err = in.runNextTimer()
	}
	return nil, err
}

func cmdVwait(in *Interp, args []*Value) (*Value, error) {
	name := args[0].String()
	before, _ := in.root.vars.Get(strings.TrimPrefix(name, "::"))
	for len(in.state.timers) > 0 {
		if err := in.runNextTimer(); err != nil {
			return nil, err
		}
		if now, _ := in.root.vars.Get(strings.TrimPrefix(name, "::")); now != before {
			return nil, nil
		}
	}
	return nil, fmt.Errorf("can't wait for variable \"%s\": would wait forever", name)
}
