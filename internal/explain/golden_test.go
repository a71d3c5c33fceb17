package explain_test

import (
	"flag"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Each golden file has the findings of a program, and then the answer for each target.
func TestGolden(t *testing.T) {
	for _, test := range []struct{ file, profile, targets string }{
		{"../../testdata/core/bank.cap", "default", "deposit withdraw withdraw_locked balance bank.cap:14 bank.cap:17"},
		{"../../testdata/core/recursion.cap", "default", "parity lock_all volley pong forever"},
		{"../../testdata/core/higher_order.cap", "default", "add gap visit twice with_lock higher_order.cap:6"},
		{"../../testdata/core/impure.cap", "default", "depth writes_in_callee keeps_lock two_racy_reads no_discount"},
		{"../../testdata/core/busy_acquire.cap", "purity", "busy_acquire"},
		{"../../testdata/nonblocking/queue.cap", "default", "add_node dequeue queue.cap:31"},
		{"../../testdata/nonblocking/small_object.cap", "default", "record"},
		{"../../testdata/nonblocking/wait_loop.cap", "default", "take take_and_tell wait_loop.cap:24"},
		{"../../testdata/causal/relay.cap", "causal", "writes"},
		{"../../testdata/causal/separate_readers.cap", "causal", "writes"},
		{"testdata/discipline.cap", "strict", "count twice"},
		{"testdata/gaps.cap", "default", "poll undeclared not_left"},
		{"testdata/proofs.cap", "default", "calm trusting main hash add"},
	} {
		name := path.Base(test.file)
		t.Run(name, func(t *testing.T) {
			file := &facts.File{Name: name, Text: string(must(os.ReadFile(test.file))(t))}
			a, r := analyse(t, analyzer(t, test.profile, datalog.Indexed), file)
			got := "== check\n" + findingsText(r) + "\n"
			for target := range strings.FieldsSeq(test.targets) {
				got += "== why " + target + "\n" + text(ask(t, a, target)...)
			}
			golden := "testdata/" + strings.TrimSuffix(name, ".cap") + ".golden"
			if *update {
				if err := os.WriteFile(golden, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(must(os.ReadFile(golden))(t)), got); diff != "" {
				t.Errorf("run go test ./internal/explain -run Golden -update if this is meant (-want +got):\n%s", diff)
			}
		})
	}
}
