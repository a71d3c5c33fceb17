//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func start(t *testing.T, stdout *os.File, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("atomvet", args...)
	command.Stdout, command.Stderr = stdout, &stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	return command, &stderr
}

func wantExit(t *testing.T, command *exec.Cmd, stderr *strings.Builder, status int, message string) {
	t.Helper()
	_ = command.Wait()
	if got := command.ProcessState.ExitCode(); got != status || stderr.String() != message {
		t.Errorf("%v: exit status %d and %q, want %d and %q", command.Args, got, stderr, status, message)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal(err)
	}
	defer func() { _ = writer.Close() }()
	for _, args := range [][]string{{"rules"}, {"--help"}, {"profiles", "--format", "json"}} {
		command, stderr := start(t, writer, args...)
		wantExit(t, command, stderr, statusClean, "")
	}
}

func TestUnwritableOutputIsAnError(t *testing.T) {
	readOnly, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = readOnly.Close() }()
	for _, args := range [][]string{{"rules"}, {"--version"}, {"profiles"}} {
		command, stderr := start(t, readOnly, args...)
		wantExit(t, command, stderr, statusTrouble, "atomvet: cannot write the output: bad file descriptor\n")
	}
}

func TestInterruptWhileWaitingForInput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "slow.cap")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	command, stderr := start(t, os.Stdout, "check", path)
	// This returns once the command has opened its end, and so handles signals.
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = pipe.Close() }()
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	wantExit(t, command, stderr, statusInterrupted, "atomvet: interrupted\n")
}
