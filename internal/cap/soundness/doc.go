// Package soundness holds the tests that set the rules against real runs: no
// claim that the rules verify concretely may be refuted by the explorer.
//
// A long run takes a number of programs, and may save the shrunk failures:
//
//	go test ./internal/cap/soundness -run RandomPrograms -v -timeout 0 -programs 100000 -save /tmp/unsound
package soundness
