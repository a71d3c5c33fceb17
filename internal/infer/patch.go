package infer

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/atomvet/atomvet/internal/source"
)

// A Patch is the bytes of a file before and after its edit.
type Patch struct {
	Path          string
	Before, After []byte
	// Saved is false for standard input or a pipe, of which only the decoded text is left.
	Saved bool
}

// Patch reads the edit's file again, since the analysis has only its decoded
// text. It is an error if that is no longer the same.
func (e Edit) Patch() (Patch, error) {
	p := Patch{Path: e.File.Name, Before: []byte(e.File.Text)}
	if info, err := os.Stat(p.Path); p.Path != source.StdinName && (err != nil || info.Mode().IsRegular()) {
		if p.Before, err = source.ReadFile(p.Path); err != nil {
			return p, err
		}
		if now, err := source.Decode(p.Path, p.Before); err != nil || now.Text != e.File.Text {
			return p, fmt.Errorf("%s has changed since it was read; run infer again", source.Printable(p.Path))
		}
		p.Saved = true
	}
	p.After = source.Insert(p.Before, e.Insertions)
	return p, nil
}

// Diff returns the patch in the unified format, for git apply or patch -p1 in the working folder.
func (p Patch) Diff() (string, error) {
	path, before, after := p.relativePath(), string(p.Before), string(p.After)
	return udiff.ToUnified(diffLabel("a/"+path), diffLabel("b/"+path), before, lineEdits(before, after), udiff.DefaultContextLines)
}

// longestEdit keeps the joining of neighbouring lines linear.
const longestEdit = 4096

// lineEdits takes it that lines were either changed in place, or added and
// realigned. A search for the shortest script gives up on thousands of changes.
func lineEdits(before, after string) (edits []udiff.Edit) {
	old, edited := strings.SplitAfter(before, "\n"), strings.SplitAfter(after, "\n")
	spare, offset := len(edited)-len(old), 0
	if spare < 0 {
		return udiff.Lines(before, after)
	}
	replace := func(length int, text string) {
		if n := len(edits); n == 0 || edits[n-1].End < offset || len(edits[n-1].New) > longestEdit {
			edits = append(edits, udiff.Edit{Start: offset})
		}
		last := &edits[len(edits)-1]
		last.End, last.New = offset+length, last.New+text
	}
	for _, line := range old {
		for ; spare > 0 && !slices.Equal(strings.Fields(line), strings.Fields(edited[0])); spare-- {
			replace(0, edited[0])
			edited = edited[1:]
		}
		if line != edited[0] {
			replace(len(line), edited[0])
		}
		offset, edited = offset+len(line), edited[1:]
	}
	if len(edited) > 0 {
		replace(0, strings.Join(edited, ""))
	}
	return edits
}

// relativePath follows symbolic links, which git apply will not.
func (p Patch) relativePath() string {
	resolve := func(path string) (string, error) {
		path, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(path)
	}
	if file, err := resolve(p.Path); err == nil && p.Saved {
		if here, err := resolve("."); err == nil {
			if relative, err := filepath.Rel(here, file); err == nil {
				return filepath.ToSlash(relative)
			}
		}
	}
	return filepath.ToSlash(p.Path)
}

// diffLabel writes a path as git does: quoted if it has to be, and with a tab after one that has a space.
func diffLabel(path string) string {
	if source.Printable(path) == path && !strings.ContainsAny(path, `"\`) {
		if strings.Contains(path, " ") {
			return path + "\t"
		}
		return path
	}
	quoted := []byte{'"'}
	for _, b := range []byte(path) {
		if b < ' ' || b > '~' || b == '"' || b == '\\' {
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		} else {
			quoted = append(quoted, b)
		}
	}
	return string(quoted) + `"`
}
