package infer_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/atomvet/atomvet/internal/infer"
	"github.com/atomvet/atomvet/internal/source"
)

const (
	bare      = "// café\nlock été;\nint x, n;\n\n\n\n\n\n\n\n\nvoid f() { n++; synchronized (été) { x++; } }"
	annotated = "// café\nlock été;\nint x guarded_by été; unstable int n;\n\n\n\n\n\n\n\n\natomic void f() { n++; synchronized (été) { x++; } }"
)

// editOf saves a file, and infers its one edit.
func editOf(t *testing.T, path string, raw []byte) infer.Edit {
	t.Helper()
	if err := os.WriteFile(path, raw, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := source.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	r, _ := annotate(t, "default", file.Text, infer.Options{Assume: true})
	r.Edits[0].File.Name = path
	return r.Edits[0]
}

func TestPatchesKeepHowAFileIsSaved(t *testing.T) {
	ends := func(end string) func([]byte) ([]byte, error) {
		return func(text []byte) ([]byte, error) { return bytes.ReplaceAll(text, []byte("\n"), []byte(end)), nil }
	}
	for name, save := range map[string]func([]byte) ([]byte, error){
		"plain.cap": ends("\n"), "with a space.cap": ends("\r\n"), "été.cap": ends("\r"), "marked.cap": unicode.UTF8BOM.NewEncoder().Bytes,
		"wide.cap":   unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes,
		"legacy.cap": charmap.Windows1252.NewEncoder().Bytes,
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			t.Chdir(folder)
			before, _ := save([]byte(bare))
			want, _ := save([]byte(annotated))
			patch, err := editOf(t, filepath.Join(folder, name), before).Patch()
			if err != nil || !bytes.Equal(patch.After, want) {
				t.Fatalf("got %q, %v, want %q", patch.After, err, want)
			}
			if _, err := exec.LookPath("git"); err != nil {
				t.Skip("git is not installed")
			}
			diff, err := patch.Diff()
			if err != nil {
				t.Fatal(err)
			}
			apply := exec.CommandContext(t.Context(), "git", "-c", "core.autocrlf=false", "apply")
			apply.Stdin = strings.NewReader(diff)
			if out, err := apply.CombinedOutput(); err != nil {
				t.Fatalf("git apply: %v\n%s\n%q", err, out, diff)
			}
			if got, _ := os.ReadFile(name); !bytes.Equal(got, want) {
				t.Errorf("git apply left %q, want %q", got, want)
			}
		})
	}
}

func TestAFileThatChangedIsNotPatched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.cap")
	edit := editOf(t, path, []byte(bare))
	if err := os.WriteFile(path, []byte("// new\n"+bare), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := edit.Patch(); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
}
