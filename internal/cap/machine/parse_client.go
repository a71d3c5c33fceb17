package machine

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

var callPattern = regexp.MustCompile(`^\s*([^\s()]+)\s*\(([^()]*)\)\s*$`)

// ParseClient reads the form that [Client.String] writes.
func ParseClient(program *syntax.Program, text string) (Client, error) {
	var client Client
	for thread := range strings.SplitSeq(text, "|") {
		var calls []Call
		for written := range strings.SplitSeq(strings.TrimRight(thread, "; "), ";") {
			call, err := parseCall(program, written)
			if err != nil {
				return nil, fmt.Errorf("%q: %w", strings.TrimSpace(written), err)
			}
			calls = append(calls, call)
		}
		client = append(client, calls)
	}
	return client, nil
}

func parseCall(program *syntax.Program, text string) (Call, error) {
	parts := callPattern.FindStringSubmatch(text)
	if parts == nil {
		return Call{}, errors.New("expected a call, as in put(1); get() | put(2)")
	}
	var call Call
	var names []string
	for _, f := range program.Funcs {
		if f.Kind == syntax.Named && f.Body != nil && !f.MayBreak {
			if names = append(names, f.Name); f.Name == parts[1] {
				call.Func = f
			}
		}
	}
	if call.Func == nil {
		return call, fmt.Errorf("the program has no such function that a thread can call%s", source.DidYouMean(parts[1], slices.Values(names)))
	}
	var arguments []string
	if strings.TrimSpace(parts[2]) != "" {
		arguments = strings.Split(parts[2], ",")
	}
	if len(arguments) != len(call.Func.Params) {
		return call, fmt.Errorf("the number of arguments must be %d", len(call.Func.Params))
	}
	for i, written := range arguments {
		argument, err := parseArgument(program, strings.TrimSpace(written), call.Func.Params[i].Type)
		if err != nil {
			return call, err
		}
		call.Args = append(call.Args, argument)
	}
	return call, nil
}

func parseArgument(program *syntax.Program, text string, t *syntax.Type) (Argument, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Argument{Number: n}, nil
	}
	if text == "true" || text == "false" || text == "null" {
		return Argument{Number: syntax.Truth(text == "true")}, nil
	}
	for _, v := range program.Globals {
		if v.Name == text && v.Kind == syntax.Global && v.Length == 0 {
			return Argument{Global: v}, nil
		}
	}
	if t.Kind <= syntax.VoidType {
		return Argument{}, fmt.Errorf("%q is not a constant or a global", text)
	}
	_, number, _ := strings.Cut(text, "#")
	if n, err := strconv.Atoi(number); err == nil && n > 0 && (Argument{Object: n}).text(t) == text {
		return Argument{Object: n}, nil
	}
	return Argument{}, fmt.Errorf("%q is not null, a global or an object such as %s", text, Argument{Object: 1}.text(t))
}
