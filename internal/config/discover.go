package config

import (
	"os"
	"path/filepath"
	"regexp"

	"github.com/atomvet/atomvet/internal/source"
)

const (
	ownName    = ".atomvet.yaml"
	sharedName = "config.yaml"
)

var rootKeyLine = regexp.MustCompile(`(?m)^["']?` + rootKey + `["']?\s*:`)

// Discover returns the configuration for a working folder: the nearest
// .atomvet.yaml in or above it, else its config.yaml if that has the key
// atomvet, else the built-in one.
func Discover(folder string) (*Config, error) {
	if path := nearest(folder); path != "" {
		return Load(path)
	}
	// Another tool's config.yaml need not even be YAML, and is no mistake of ours to report.
	file, err := source.Load(filepath.Join(folder, sharedName))
	if err != nil {
		return BuiltIn(), nil
	}
	if !rootKeyLine.MatchString(file.Text) {
		if document, err := parseYAML(file); err != nil || document.get(rootKey) == nil {
			return BuiltIn(), nil
		}
	}
	return Parse(file)
}

// nearest names the file by way of folder, so that messages stay short.
func nearest(folder string) string {
	var below os.FileInfo
	for {
		path := filepath.Join(folder, ownName)
		if _, err := os.Lstat(path); err == nil {
			return path
		}
		here, err := os.Stat(folder)
		if err != nil || below != nil && os.SameFile(here, below) {
			return ""
		}
		below, folder = here, filepath.Join(folder, "..")
	}
}
