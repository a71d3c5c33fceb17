package engine_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/engine"
	"github.com/atomvet/atomvet/facts"
)

const bankPath = "../testdata/core/bank.cap"

func bank(t *testing.T) engine.Source {
	text, err := os.ReadFile(bankPath)
	if err != nil {
		t.Fatal(err)
	}
	return engine.Source{Name: bankPath, Text: text}
}

func TestOneProfileServesConcurrentChecks(t *testing.T) {
	want, err := engine.CheckPaths(t.Context(), nil, bankPath)
	if err != nil || !want.Failed() {
		t.Fatalf("got %+v, %v", want, err)
	}
	source := bank(t)
	var checks sync.WaitGroup
	for range 8 {
		checks.Go(func() {
			got, err := engine.Check(t.Context(), nil, source)
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Error(err, diff)
			}
		})
	}
	checks.Wait()
}

func TestSourcesAreOneProgram(t *testing.T) {
	client := engine.Source{Name: "client.cap", Text: []byte("void peek() { int seen = balance; }")}
	result, err := engine.Check(t.Context(), nil, bank(t), client)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(result.Functions, func(f engine.Function) bool { return f.Name == "peek" && f.Atomicity == "atomic" }) {
		t.Errorf("peek does not race with the other file: %+v", result.Functions)
	}
}

func TestLoadProfile(t *testing.T) {
	profile, err := engine.LoadProfile("../config.yaml", "ci")
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Check(t.Context(), profile, engine.Source{Name: "a.cap", Text: []byte("lock m; void f() { release(m); }")})
	if err != nil || !result.Failed() || result.Findings[0].Rule != "lock-misuse" {
		t.Errorf("got %+v, %v", result, err)
	}
	if _, err := engine.BuiltInProfile("ci"); err == nil {
		t.Error("ci is not built in")
	}
}

func TestErrors(t *testing.T) {
	_, err := engine.Check(t.Context(), nil, engine.Source{Name: "a.cap", Text: []byte("void f() {\n  y = 1;\n}")})
	if input, ok := errors.AsType[*engine.InputError](err); !ok || input.Position != (facts.Position{File: "a.cap", Line: 2, Column: 3}) {
		t.Errorf("an unknown name gives %v", err)
	}
	if _, err := engine.Check(t.Context(), nil); err == nil {
		t.Error("no source is a pass")
	}
	if _, err := engine.CheckPaths(t.Context(), nil); err == nil {
		t.Error("no path is a pass")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := engine.Check(ctx, nil, bank(t)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gives %v", err)
	}
}
