// Package vet offers atomvet's check of Go code to any driver of
// golang.org/x/tools/go/analysis, such as go vet, Bazel's nogo or a multichecker.
package vet

import "github.com/atomvet/atomvet/internal/vet"

// Analyzer reports what "atomvet check" does, one package at a time. It passes
// summaries of exported functions to importing packages as facts. Its flags are
// -profile and -config.
var Analyzer = vet.NewAnalyzer()
