//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/atomvet/atomvet/internal/bench"
)

func enginesTable(ctx context.Context, scratch string, lines int, patience time.Duration) error {
	mix, err := bench.Find("mix")
	if err != nil {
		return err
	}
	printHeader("rules and input", "facts", "other engine", "its time", "ours", "ratio")
	row := func(input, engine string, c bench.Comparison) {
		printRow(input, thousands(c.Facts), engine, seconds(c.Theirs), seconds(c.Ours), fmt.Sprintf("%.1f", c.Ratio()))
	}
	functions := lines / 40
	c, err := bench.FoldWorkload(functions).AgainstGringo(ctx, scratch)
	if err != nil {
		return err
	}
	row("the fold, "+thousands(functions*bench.FoldNodes)+" nodes", "gringo", c)
	for _, size := range []int{lines / 100, lines / 10} {
		workload, err := bench.CheckWorkload(ctx, mix.Generate(size))
		if err != nil {
			return err
		}
		if c, err = workload.AgainstGringo(ctx, scratch); err != nil {
			return err
		}
		row("`check`, "+thousands(size)+" lines of `mix`", "gringo", c)
	}
	size, c, err := largestForMangle(ctx, mix, patience)
	if err == nil {
		row("`check`, "+thousands(size)+" lines of `mix`", "Mangle", c)
	}
	return err
}

// largestForMangle doubles the program for as long as Mangle's engine ends in time.
func largestForMangle(ctx context.Context, shape bench.Shape, patience time.Duration) (lines int, best bench.Comparison, err error) {
	for size := 1000; 2*best.Theirs < patience; size *= 2 {
		workload, err := bench.CheckWorkload(ctx, shape.Generate(size))
		if err != nil {
			return 0, best, err
		}
		limited, cancel := context.WithTimeout(ctx, patience)
		c, err := workload.AgainstMangle(limited)
		cancel()
		if errors.Is(err, context.DeadlineExceeded) && lines > 0 {
			break
		} else if err != nil {
			return 0, best, err
		}
		lines, best = size, c
	}
	return lines, best, nil
}
