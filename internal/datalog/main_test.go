package datalog_test

import (
	"context"
	"flag"
	"log"
	"testing"

	"pgregory.net/rapid"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
)

// TestMain fixes the random programs. The command line can ask for others.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

var engines = []datalog.Engine{datalog.Indexed, datalog.Mangle}

type evaluation struct {
	program *datalog.Program
	model   *datalog.Model
	symbols *facts.Symbols
}

func load(t rapid.TB, text string) *datalog.Program {
	t.Helper()
	program, err := datalog.Load(datalog.Source{Name: "test.mg", Text: text})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return program
}

func evaluate(t rapid.TB, engine datalog.Engine, text string) evaluation {
	t.Helper()
	e := evaluation{program: load(t, text), symbols: facts.NewSymbols()}
	var err error
	if e.model, err = e.program.Eval(context.Background(), e.symbols, nil, datalog.Options{Engine: engine}); err != nil {
		t.Fatalf("%s engine: %v\nin\n%s", engine, err, text)
	}
	return e
}

func (e evaluation) facts(relation string) []string {
	return datalogtest.Facts(e.model, e.symbols, relation)
}
