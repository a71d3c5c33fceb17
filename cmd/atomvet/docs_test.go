package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	ruleLine     = regexp.MustCompile(`(rules/\w+\.mg):\d+`)
	relativeLink = regexp.MustCompile(`\]\(([\w./-]+\.(?:md|yaml|json|mg|cap|go|png|svg))(?:#[\w-]*)?\)`)
)

// eachPage runs a subtest for the README and each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	pages, err := filepath.Glob(filepath.Join(repositoryRoot, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(pages, filepath.Join(repositoryRoot, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path, readText(t, path))
		})
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// settle compares a file with what it should hold, or under -update rewrites it.
func settle(t *testing.T, path, old, fresh string) {
	t.Helper()
	if old == fresh {
		return
	}
	if !*update {
		t.Errorf("%s is out of date; run go test ./cmd/atomvet -run '%s' -update\n%s",
			path, t.Name(), cmp.Diff(strings.Split(old, "\n"), strings.Split(fresh, "\n")))
	} else if err := os.WriteFile(path, []byte(fresh), 0o644); err != nil {
		t.Error(err)
	}
}

// TestDocs runs each console block in a shell of its own at the repository's
// root. In the output that a block shows, a line "..." stands for any lines.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a POSIX shell")
	}
	eachPage(t, func(t *testing.T, path, text string) {
		settle(t, path, text, consoleBlock.ReplaceAllStringFunc(text, func(block string) string {
			return "```console\n" + rerun(t, consoleBlock.FindStringSubmatch(block)[1]) + "```"
		}))
	})
}

// rerun returns a block with the output that its commands give now.
func rerun(t *testing.T, block string) string {
	const separator = "\x1e"
	var commands []string
	var shown [][]string
	var script strings.Builder
	for line := range strings.Lines(block) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			commands, shown = append(commands, line), append(shown, nil)
			// The next command may ask for this one's status.
			script.WriteString(command + "status=$?; printf " + separator + "; (exit $status)\n")
		} else if len(shown) > 0 {
			shown[len(shown)-1] = append(shown[len(shown)-1], line)
		}
	}
	shell := exec.Command("sh", "-c", script.String()+"true")
	shell.Dir, shell.Env = repositoryRoot, append(os.Environ(), "TMPDIR="+t.TempDir())
	output, err := shell.CombinedOutput()
	outputs := strings.Split(string(output), separator)
	if err != nil || len(commands) == 0 || len(outputs) != len(commands)+1 {
		t.Errorf("cannot run:\n%s%v\n%s", block, err, output)
		return block
	}
	var fresh strings.Builder
	for i, command := range commands {
		lines := slices.Collect(strings.Lines(outputs[i]))
		if fits(shown[i], lines) {
			lines = shown[i]
		}
		fresh.WriteString(command + strings.Join(lines, ""))
	}
	return fresh.String()
}

func fits(shown, lines []string) bool {
	switch {
	case len(shown) == 0:
		return len(lines) == 0
	case strings.TrimSpace(shown[0]) == "...":
		return fits(shown[1:], lines) || len(lines) > 0 && fits(shown, lines[1:])
	default:
		return len(lines) > 0 && sameLine(shown[0], lines[0]) && fits(shown[1:], lines[1:])
	}
}

// sameLine lets rules move in their files without the manual being out of date.
func sameLine(a, b string) bool {
	return a == b || !*update && ruleLine.ReplaceAllString(a, "$1") == ruleLine.ReplaceAllString(b, "$1")
}

func TestDocsLinkToFilesThatExist(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range relativeLink.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Error(err)
			}
		}
	})
}
