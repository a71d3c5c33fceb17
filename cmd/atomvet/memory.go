package main

import (
	"os"
	"runtime/debug"
)

// collectLessOften suits a run that keeps most of what it allocates, where a
// collection costs much and frees little. The user's own GOGC stands.
func collectLessOften() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
}
