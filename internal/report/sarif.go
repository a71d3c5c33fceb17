package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// A Run is what SARIF says about the check itself.
type Run struct {
	Version  string // of the tool
	Root     string // the working folder, which URIs are relative to
	Complete bool   // every program could be read
}

// SARIF writes a result for a code scanning service.
func SARIF(w io.Writer, r *result.Result, run Run) error {
	var rules []sarifReportingDescriptor
	for _, kind := range result.Kinds {
		rules = append(rules, describeRule(kind))
	}
	results := []sarifResult{}
	seen := map[result.Identity]int{}
	for i := range r.Findings {
		f := &r.Findings[i]
		index := slices.IndexFunc(rules, func(rule sarifReportingDescriptor) bool { return rule.ID == f.Rule })
		if index < 0 {
			kind, _ := result.KindOf(f.Rule)
			index, rules = len(rules), append(rules, describeRule(kind))
		}
		id := f.Identity(run.artifact(f.File).URI)
		seen[id]++
		hash := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %q", id.Rule, id.File, id.Function, id.Subject, id.Context))
		entry := run.result(f)
		entry.RuleIndex = index
		entry.PartialFingerprints = map[string]string{"atomvet/v1": fmt.Sprintf("%x:%d", hash[:12], seen[id])}
		results = append(results, entry)
	}
	return JSON(w, sarifLog{sarifSchema, "2.1.0", []sarifRun{{
		Tool:        sarifTool{sarifToolComponent{"atomvet", run.Version, rules}},
		Invocations: []sarifInvocation{{run.Complete}},
		ColumnKind:  "unicodeCodePoints",
		Results:     results,
	}}})
}

func describeRule(kind result.Kind) sarifReportingDescriptor {
	level := config.Warning
	if profile, err := config.BuiltIn().Profile(""); err == nil && profile.Severity(kind.Rule, config.Go) != config.Off {
		level = profile.Severity(kind.Rule, config.Go)
	}
	return sarifReportingDescriptor{
		kind.Rule, sarifMessage{kind.Summary}, sarifMessage{kind.Summary + ". " + kind.Help}, sarifMessage{kind.Help},
		sarifReportingConfiguration{string(level)},
	}
}

func (run Run) result(f *result.Finding) sarifResult {
	text := f.Message
	for _, note := range f.Notes {
		text += "\nnote: " + note
	}
	for _, help := range f.Help {
		text += "\nhelp: " + help
	}
	primary := sarifLocation{PhysicalLocation: run.physical(f.Location)}
	if f.Function != "" {
		primary.LogicalLocations = []sarifLogicalLocation{{f.Function, "function"}}
	}
	entry := sarifResult{
		RuleID: f.Rule, Level: string(f.Severity), Message: *literal(text),
		Locations: []sarifLocation{primary}, CodeFlows: run.codeFlows(f),
	}
	for i, related := range f.Related {
		entry.RelatedLocations = append(entry.RelatedLocations,
			sarifLocation{ID: i + 1, PhysicalLocation: run.physical(related.Location), Message: literal(related.Message)})
	}
	return entry
}

// codeFlows tells the interference in the order it happens: this thread's steps
// before it, the other thread's, and then the step that is harmed.
func (run Run) codeFlows(f *result.Finding) []sarifCodeFlow {
	own, other := sarifThreadFlow{ID: "this thread"}, sarifThreadFlow{ID: "another thread"}
	order := 0
	steps := f.Related
	if slices.ContainsFunc(steps, func(r result.Related) bool { return r.Role == result.Read }) {
		// A stale read is reported at the step that is harmed.
		steps = append(slices.Clip(steps), result.Related{Location: f.Location, Role: result.Resume, Message: cmp.Or(f.Label, f.Message)})
	}
	add := func(flow *sarifThreadFlow, role result.Role) {
		for _, related := range steps {
			if related.Role == role && related.Span.File != nil {
				order++
				step := sarifLocation{PhysicalLocation: run.physical(related.Location), Message: literal(related.Message)}
				flow.Locations = append(flow.Locations, sarifThreadFlowLocation{step, order})
			}
		}
	}
	add(&own, result.Read)
	add(&own, result.Gap)
	add(&own, result.Commit)
	add(&other, result.Conflict)
	add(&own, result.Resume)
	switch {
	case len(own.Locations) == 0:
		return nil
	case len(other.Locations) == 0:
		return []sarifCodeFlow{{[]sarifThreadFlow{own}}}
	default:
		return []sarifCodeFlow{{[]sarifThreadFlow{own, other}}}
	}
}

// In a SARIF message, braces mark placeholders and "[text](target)" is a link.
var messageEscaper = strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)

func literal(text string) *sarifMessage { return &sarifMessage{messageEscaper.Replace(text)} }

func (run Run) physical(at result.Location) *sarifPhysicalLocation {
	if at.Span.File == nil {
		return nil
	}
	end := at.Span.File.Position(at.Span.End)
	return &sarifPhysicalLocation{run.artifact(at.File), sarifRegion{at.Line, at.Column, end.Line, end.Column}}
}

func (run Run) artifact(path string) sarifArtifactLocation {
	if relative, err := filepath.Rel(run.Root, path); err == nil && filepath.IsLocal(relative) {
		path = relative
	}
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if !filepath.IsAbs(path) {
		return sarifArtifactLocation{uri.String(), "%SRCROOT%"}
	}
	uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	return sarifArtifactLocation{URI: uri.String()}
}
