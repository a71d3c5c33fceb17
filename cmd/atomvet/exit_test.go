package main

import (
	"strings"
	"testing"
)

func TestPanicBecomesAShortReport(t *testing.T) {
	var stderr strings.Builder
	a := newApp(t.Context())
	a.stderr = &stderr
	status := a.finish(guard(func() error { panic("out of step\nand a long trace") }))
	report := stderr.String()
	if status != statusTrouble || !strings.HasPrefix(report, "atomvet: internal error: out of step\n  in atomvet.TestPanic") || strings.Count(report, "\n") > 8 {
		t.Errorf("exit status %d and:\n%s", status, report)
	}
}
