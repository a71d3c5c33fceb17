package main

import (
	"errors"
	"flag"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"
)

const repositoryRoot = "../.."

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

// TestMain puts this binary on the PATH as atomvet.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"atomvet": main}) }

// TestScripts runs testdata/script. There $TESTDATA is the repository's folder
// of programs, and "exits N PROGRAM ARG..." is exec with a status to expect.
func TestScripts(t *testing.T) {
	programs, err := filepath.Abs(filepath.Join(repositoryRoot, "testdata"))
	if err != nil {
		t.Fatal(err)
	}
	params := testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", programs)
			return nil
		},
	}
	if err := gotooltest.Setup(&params); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
