//go:build unix

// Table measures atomvet and prints the tables of docs/performance.md. Run it
// from the root of the repository, with gringo installed:
//
//	go run ./internal/bench/table
//
// With -print it writes a generated program instead:
//
//	go run ./internal/bench/table -print mix -lines 100000 > big.cap
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/atomvet/atomvet/internal/bench"
)

func main() {
	shape := flag.String("print", "", "print the program of this `shape`, and measure nothing")
	lines := flag.Int("lines", 1_000_000, "the size of the largest program")
	only := flag.String("only", "", "measure only the `table` check or engines")
	patience := flag.Duration("patience", time.Minute, "how long Mangle's engine may take")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *shape != "" {
		err = printProgram(*shape, *lines)
	} else {
		err = measure(context.Background(), *only, *lines, *patience)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func printProgram(name string, lines int) error {
	shape, err := bench.Find(name)
	if err == nil {
		_, err = os.Stdout.WriteString(shape.Generate(lines))
	}
	return err
}

func measure(ctx context.Context, only string, lines int, patience time.Duration) error {
	if only != "" && only != "check" && only != "engines" {
		return fmt.Errorf("unknown table %q; the tables are check and engines", only)
	}
	scratch, err := os.MkdirTemp("", "atomvet-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if only != "engines" {
		err = checkTable(ctx, scratch, lines)
	}
	if only != "check" && err == nil {
		err = enginesTable(ctx, scratch, lines, patience)
	}
	return err
}

func printRow(cells ...string) { _, _ = fmt.Fprintln(os.Stdout, "| "+strings.Join(cells, " | ")+" |") }

func printHeader(cells ...string) {
	_, _ = fmt.Fprintln(os.Stdout)
	printRow(cells...)
	printRow(strings.Fields(strings.Repeat("--- ", len(cells)))...)
}

// thousands writes 12345 as 12,345.
func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}

func seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
