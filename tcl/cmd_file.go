package tcl

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"ns2go/tcl/internal/syntax"
)

// absolute resolves a script's path against the interpreter's directory.
func (in *Interp) absolute(name string) string {
	if name == "~" || strings.HasPrefix(name, "~/") {
		name = in.getenv("HOME") + name[1:]
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(in.dir, name)
}

func (in *Interp) locatePath(name string, writing bool) string {
	if in.Hooks.Locate != nil {
		return in.Hooks.Locate(in.absolute(name), writing)
	}
	return in.absolute(name)
}

func (in *Interp) stat(name string) (fs.FileInfo, error) {
	if name == "" {
		return nil, fs.ErrNotExist
	}
	return os.Stat(in.locatePath(name, false))
}

func cmdCd(in *Interp, args []*Value) (*Value, error) {
	name := "~"
	if len(args) == 1 {
		name = args[0].String()
	}
	info, err := in.stat(name)
	if err == nil && !info.IsDir() {
		err = syscall.ENOTDIR
	}
	if err != nil {
		return nil, &osError{fmt.Sprintf("couldn't change working directory to \"%s\"", name), err}
	}
	in.dir = in.absolute(name)
	return nil, nil
}

func splitPath(name string) []string {
	name = filepath.ToSlash(name)
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' })
	if strings.HasPrefix(name, "/") {
		return append([]string{"/"}, parts...)
	}
	return parts
}

func joinPath(names ...string) string {
	var parts []string
	for _, name := range names {
		if strings.HasPrefix(name, "/") || filepath.IsAbs(name) {
			parts = nil
		}
		parts = append(parts, splitPath(name)...)
	}
	return strings.Replace(strings.Join(parts, "/"), "//", "/", 1)
}

func dirname(name string) string {
	switch parts := splitPath(name); {
	case len(parts) > 1:
		return joinPath(parts[:len(parts)-1]...)
	case strings.HasPrefix(name, "/"):
		return "/"
	}
	return "."
}

func tail(name string) string {
	parts := splitPath(name)
	if len(parts) == 0 {
		return ""
	}
	return strings.TrimPrefix(parts[len(parts)-1], "/")
}

func fileCommands() *ensemble {
	onName := func(name string, run func(in *Interp, name string) string) builtin {
		return builtin{name, 1, 1, "name", func(in *Interp, args []*Value) (*Value, error) { return Str(run(in, args[0].String())), nil }}
	}
	test := func(name string, holds func(fs.FileMode) bool) builtin {
		return builtin{name, 1, 1, "name", func(in *Interp, args []*Value) (*Value, error) {
			info, err := in.stat(args[0].String())
			return Bool(err == nil && holds(info.Mode())), nil
		}}
	}
	property := func(name string, read func(fs.FileInfo) *Value) builtin {
		return builtin{name, 1, 1, "name", func(in *Interp, args []*Value) (*Value, error) {
			info, err := in.stat(args[0].String())
			if err != nil {
				return nil, &osError{fmt.Sprintf("could not read \"%s\"", args[0]), err}
			}
			return read(info), nil
		}}
	}
	const transferUsage = "?-option value ...? source ?source ...? target"
	return &ensemble{"file", []builtin{
		{"channels", 0, 1, "?pattern?", channelNames},
		{"copy", 2, -1, transferUsage, transfer("copy", "copying", copyPath)},
		{"delete", 0, -1, "", fileDelete},
		onName("dirname", func(_ *Interp, name string) string { return dirname(name) }),
		test("executable", func(mode fs.FileMode) bool { return mode&0o111 != 0 }),
		test("exists", func(fs.FileMode) bool { return true }),
		onName("extension", func(_ *Interp, name string) string { return path.Ext(name) }),
		test("isdirectory", fs.FileMode.IsDir),
		test("isfile", fs.FileMode.IsRegular),
		{"join", 1, -1, "name ?name ...?", func(_ *Interp, args []*Value) (*Value, error) { return Str(joinPath(texts(args)...)), nil }},
		{"mkdir", 0, -1, "", fileMkdir},
		property("mtime", func(info fs.FileInfo) *Value { return Int(info.ModTime().Unix()) }),
		onName("nativename", func(_ *Interp, name string) string { return filepath.FromSlash(name) }),
		onName("normalize", func(in *Interp, name string) string { return filepath.ToSlash(in.absolute(name)) }),
		onName("pathtype", func(_ *Interp, name string) string {
			if filepath.IsAbs(name) || strings.HasPrefix(name, "~") {
				return "absolute"
			}
			return "relative"
		}),
		test("readable", func(mode fs.FileMode) bool { return mode&0o444 != 0 }),
		{"rename", 2, -1, transferUsage, transfer("rename", "renaming", os.Rename)},
		onName("rootname", func(_ *Interp, name string) string { return strings.TrimSuffix(name, path.Ext(name)) }),
		{"separator", 0, 1, "?name?", func(*Interp, []*Value) (*Value, error) { return Str(string(filepath.Separator)), nil }},
		property("size", func(info fs.FileInfo) *Value { return Int(info.Size()) }),
		{"split", 1, 1, "name", func(_ *Interp, args []*Value) (*Value, error) { return Strings(splitPath(args[0].String())...), nil }},
		onName("tail", func(_ *Interp, name string) string { return tail(name) }),
		property("type", func(info fs.FileInfo) *Value {
			if info.IsDir() {
				return Str("directory")
			}
			return Str("file")
		}),
		test("writable", func(mode fs.FileMode) bool { return mode&0o222 != 0 }),
	}}
}

// mutate runs change unless the hook forbids it. doing words a failure.
func (in *Interp) mutate(op, doing string, change func() error, paths ...string) error {
	if in.Hooks.Mutate != nil {
		if proceed, err := in.Hooks.Mutate(op, paths); !proceed || err != nil {
			return err
		}
	}
	if err := in.Flush(); err != nil {
		return err
	}
	if err := change(); err != nil {
		return &osError{doing, err}
	}
	return nil
}

func forceOption(args []*Value) (force bool, rest []*Value, err error) {
	rest, err = leadingOptions(args, 0, []string{"-force", "--"}, func(string, *[]*Value) error {
		force = true
		return nil
	})
	return force, rest, err
}

func fileMkdir(in *Interp, args []*Value) (*Value, error) {
	for _, arg := range args {
		dir := in.locatePath(arg.String(), true)
		if err := in.mutate("mkdir", fmt.Sprintf("can't create directory \"%s\"", arg), func() error { return os.MkdirAll(dir, 0o777) }, dir); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

func fileDelete(in *Interp, args []*Value) (*Value, error) {
	force, args, err := forceOption(args)
	for i := 0; i < len(args) && err == nil; i++ {
		if args[i].String() == "" {
			continue // It names no file, and must not be taken for the working directory.
		}
		target := in.locatePath(args[i].String(), true)
		err = in.mutate("delete", fmt.Sprintf("error deleting \"%s\"", args[i]), func() error {
			if force {
				return os.RemoveAll(target)
			}
			if err := os.Remove(target); !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			return nil
		}, target)
	}
	return nil, err
}

func transfer(op, doing string, move func(from, to string) error) Command {
	return func(in *Interp, args []*Value) (*Value, error) {
		force, args, err := forceOption(args)
		if err != nil {
			return nil, err
		}
		if len(args) < 2 {
			return nil, WrongArgs("file " + op + " ?-option value ...? source ?source ...? target")
		}
		for _, source := range texts(args[:len(args)-1]) {
			target := args[len(args)-1].String()
			if info, err := in.stat(target); err == nil && info.IsDir() {
				target = joinPath(target, tail(source))
			} else if len(args) > 2 {
				return nil, fmt.Errorf("error %s: target \"%s\" is not a directory", doing, target)
			}
			from, to := in.locatePath(source, op == "rename"), in.locatePath(target, true)
			err := in.mutate(op, fmt.Sprintf("error %s \"%s\" to \"%s\"", doing, source, target), func() error {
				if _, err := os.Lstat(to); err == nil && !force {
					return syscall.EEXIST
				}
				if source == "" || target == "" {
					return fs.ErrNotExist
				}
				return move(from, to)
			}, from, to)
			if err != nil {
				return nil, err
			}
		}
		return nil, nil
	}
}

func copyPath(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	if existing, err := os.Stat(to); err == nil && os.SameFile(info, existing) {
		return nil
	}
	if info.IsDir() {
		if strings.HasPrefix(to, from+string(filepath.Separator)) {
			return fs.ErrInvalid
		}
		return os.CopyFS(to, os.DirFS(from))
	}
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}

func cmdGlob(in *Interp, args []*Value) (*Value, error) {
	options := map[string]string{}
	names := []string{"-directory", "-join", "-nocomplain", "-path", "-tails", "-types", "--"}
	args, err := leadingOptions(args, 0, names, func(name string, rest *[]*Value) (err error) {
		v := Int(1)
		if name == "-directory" || name == "-path" || name == "-types" {
			v, err = optionValue(name, rest)
		}
		options[name] = v.String()
		return err
	})
	if err != nil {
		return nil, err
	}
	patterns := texts(args)
	if options["-join"] != "" {
		patterns = []string{joinPath(patterns...)}
	}
	dir, prefix := path.Split(options["-path"])
	dir += options["-directory"]
	var found []string
	for _, pattern := range patterns {
		for _, choice := range expandBraces(prefix + pattern) {
			found = append(found, in.glob(dir, splitPath(choice))...)
		}
	}
	found = slices.DeleteFunc(found, func(name string) bool { return !in.hasType(name, options["-types"]) })
	for i := range found {
		if options["-tails"] != "" {
			found[i] = strings.TrimPrefix(found[i], joinPath(dir)+"/")
		}
	}
	if len(found) == 0 && options["-nocomplain"] == "" {
		plural := strings.Repeat("s", min(max(len(patterns)-1, 0), 1))
		return nil, fmt.Errorf("no files matched glob pattern%s \"%s\"", plural, strings.Join(patterns, " "))
	}
	return Strings(found...), nil
}

func (in *Interp) hasType(name, types string) bool {
	kinds := strings.Fields(types)
	wantsDir, wantsFile := slices.Contains(kinds, "d"), slices.Contains(kinds, "f")
	info, err := in.stat(name)
	return !wantsDir && !wantsFile || err == nil && (wantsDir && info.IsDir() || wantsFile && info.Mode().IsRegular())
}

// expandBraces turns a{b,c} into ab and ac.
func expandBraces(pattern string) []string {
	const maxChoices = 10000
	var done []string
	for todo := []string{pattern}; len(todo) > 0 && len(todo)+len(done) < maxChoices; todo = todo[1:] {
		before, after, closed := strings.Cut(todo[0], "}")
		open := strings.LastIndexByte(before, '{')
		if !closed || open < 0 {
			done = append(done, todo[0])
			continue
		}
		for choice := range strings.SplitSeq(before[open+1:], ",") {
			todo = append(todo, before[:open]+choice+after)
		}
	}
	return done
}

// glob returns the paths under dir that match one pattern for each level, sorted.
func (in *Interp) glob(dir string, patterns []string) (found []string) {
	if len(patterns) == 0 {
		if _, err := in.stat(dir); err != nil {
			return nil
		}
		return []string{dir}
	}
	if !strings.ContainsAny(patterns[0], `*?[\`) {
		return in.glob(joinPath(dir, patterns[0]), patterns[1:])
	}
	entries, _ := os.ReadDir(in.locatePath(dir, false)) // What cannot be listed holds no match.
	for _, entry := range entries {
		if name := entry.Name(); syntax.Match(patterns[0], name) && (name[0] != '.' || patterns[0][0] == '.') {
			found = append(found, in.glob(joinPath(dir, name), patterns[1:])...)
		}
	}
	return found
}
