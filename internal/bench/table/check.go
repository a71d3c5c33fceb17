//go:build unix

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/atomvet/atomvet/internal/bench"
)

// A cost is that of a whole process.
type cost struct {
	time, cpu time.Duration
	bytes     int64
}

func (c cost) String() string {
	return fmt.Sprintf("%s, %s MB", seconds(c.time), thousands(int(c.bytes/1e6)))
}

const runs = 3

func byTime(a, b cost) int { return cmp.Compare(a.time, b.time) }

// check returns the fastest of some runs of the command on a file, since a shared machine only ever adds time.
func check(ctx context.Context, binary, path string) (cost, error) {
	costs := make([]cost, runs)
	for i := range costs {
		command := exec.CommandContext(ctx, binary, "check", "--profile", "default", path)
		command.Stderr = os.Stderr
		began := time.Now()
		err := command.Run()
		if exit, exited := errors.AsType[*exec.ExitError](err); err != nil && (!exited || exit.ExitCode() != 1) {
			return cost{}, fmt.Errorf("checking %s: %w", path, err)
		}
		costs[i].time, costs[i].cpu = time.Since(began), command.ProcessState.UserTime()+command.ProcessState.SystemTime()
		if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
			if costs[i].bytes = usage.Maxrss; runtime.GOOS != "darwin" {
				costs[i].bytes *= 1024
			}
		}
	}
	return slices.MinFunc(costs, byTime), nil
}

func checkTable(ctx context.Context, scratch string, lines int) error {
	binary := filepath.Join(scratch, "atomvet")
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", binary, "./cmd/atomvet").CombinedOutput(); err != nil {
		return fmt.Errorf("building: %w\n%s", err, output)
	}
	if err := corpusTable(ctx, binary); err != nil {
		return err
	}
	// Small sizes come first, because a child's peak memory starts from its parent's.
	sizes := []int{lines / 100, lines / 10, lines}
	costs := make([][]cost, len(bench.Shapes))
	for _, size := range sizes {
		for s, shape := range bench.Shapes {
			path := filepath.Join(scratch, shape.Name+".cap")
			if err := os.WriteFile(path, []byte(shape.Generate(size)), 0o600); err != nil {
				return err
			}
			c, err := check(ctx, binary, path)
			if err != nil {
				return err
			}
			costs[s] = append(costs[s], c)
		}
	}
	printHeader("shape", thousands(sizes[0])+" lines", thousands(sizes[1])+" lines", thousands(sizes[2])+" lines",
		"CPU time of the largest", "growth in time, CPU time, memory")
	for s, shape := range bench.Shapes {
		small, medium, large := costs[s][0], costs[s][1], costs[s][2]
		printRow("`"+shape.Name+"`: "+shape.Description, small.String(), medium.String(), large.String(), seconds(large.cpu),
			fmt.Sprintf("%.1f, %.1f, %.1f", ratio(large.time, medium.time), ratio(large.cpu, medium.cpu), ratio(large.bytes, medium.bytes)))
	}
	return nil
}

func ratio[T ~int64](a, b T) float64 { return float64(a) / float64(b) }

func corpusTable(ctx context.Context, binary string) error {
	paths, err := filepath.Glob("testdata/*/*.cap")
	if err != nil || len(paths) == 0 {
		return cmp.Or(err, errors.New("no programs in testdata"))
	}
	costs := make([]cost, len(paths))
	for i, path := range paths {
		if costs[i], err = check(ctx, binary, path); err != nil {
			return err
		}
	}
	slices.SortFunc(costs, byTime)
	printHeader("programs in `testdata`", "median", "slowest")
	printRow(thousands(len(paths)), seconds(costs[len(costs)/2].time), seconds(costs[len(costs)-1].time))
	return nil
}
