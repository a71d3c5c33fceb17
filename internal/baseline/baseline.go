// Package baseline records the findings that a project has accepted, so that a
// check reports only new ones.
//
// A baseline holds no line numbers, and names files from its own folder. So it
// survives moving code, and it works from any working folder.
package baseline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const version = 1

type document struct {
	Version  int               `json:"version"`
	Findings []result.Identity `json:"findings"`
}

// A Baseline is a list of accepted findings.
type Baseline struct {
	path     string
	accepted []result.Identity
}

// Load reads a baseline file.
func Load(path string) (*Baseline, error) {
	file, err := source.Load(path)
	if err != nil {
		return nil, err
	}
	accepted, err := parse(file)
	if err != nil {
		return nil, err
	}
	return &Baseline{path, accepted}, nil
}

// Apply takes the accepted findings out of a result. Each entry hides one
// finding: one on the very same line of text if there is one, else one that
// differs only in the rest of its line.
func (b *Baseline) Apply(r *result.Result) {
	ids := identities(b.path, r.Findings)
	hidden := make([]bool, len(ids))
	left := map[result.Identity]int{}
	for _, id := range b.accepted {
		left[id]++
	}
	take := func() {
		for i, id := range ids {
			if !hidden[i] && left[id] > 0 {
				hidden[i] = true
				left[id]--
			}
		}
	}
	take()
	loose := map[result.Identity]int{}
	for id, count := range left {
		id.Context = ""
		loose[id] += count
	}
	for i := range ids {
		ids[i].Context = ""
	}
	left = loose
	take()

	kept := r.Findings[:0]
	for i, f := range r.Findings {
		if hidden[i] {
			r.Baselined++
		} else {
			kept = append(kept, f)
		}
	}
	r.Findings = kept
}

// Write replaces a baseline file, all at once. It refuses to replace any other file.
func Write(path string, findings []result.Finding) (*Baseline, error) {
	if err := checkReplaceable(path); err != nil {
		return nil, err
	}
	ids := identities(path, findings)
	// In an order that moving code does not change, to keep diffs small.
	slices.SortFunc(ids, func(a, b result.Identity) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Function, b.Function), cmp.Compare(a.Rule, b.Rule),
			cmp.Compare(a.Subject, b.Subject), cmp.Compare(a.Context, b.Context))
	})
	var text bytes.Buffer
	if err := report.JSON(&text, document{version, ids}); err != nil {
		return nil, err
	}
	return &Baseline{path, ids}, source.WriteFile(path, text.Bytes())
}

func checkReplaceable(path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return nil
	}
	file, err := source.Load(path)
	if err != nil {
		return err
	}
	if !looksLikeBaseline(file.Text) {
		return fmt.Errorf("%s: the file exists and is not a baseline, so it is left as it is", source.Printable(path))
	}
	return nil
}

func identities(path string, findings []result.Finding) []result.Identity {
	folder, folderErr := filepath.Abs(filepath.Dir(path))
	ids := make([]result.Identity, len(findings))
	for i := range findings {
		name := findings[i].File
		if absolute, err := filepath.Abs(name); err == nil && folderErr == nil && name != source.StdinName {
			if relative, err := filepath.Rel(folder, absolute); err == nil {
				name = relative
			}
		}
		ids[i] = findings[i].Identity(filepath.ToSlash(name))
	}
	return ids
}
