package source

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/atomvet/atomvet/facts"
)

func TestEverySavedFormDecodesAndTakesInsertions(t *testing.T) {
	const before, after = "// café €\nint é;\nint y;", "// café €\nint é guarded_by ü;\n// new\nint y;"
	insertions := []Insertion{
		{Offset: int32(strings.Index(before, "int y")), Text: "// new\n"},
		{Offset: int32(strings.Index(before, ";")), Text: " guarded_by ü"},
	}
	encoders := map[string]func([]byte) ([]byte, error){
		"UTF-8":             unicode.UTF8.NewEncoder().Bytes,
		"UTF-8 with BOM":    unicode.UTF8BOM.NewEncoder().Bytes,
		"Windows-1252":      charmap.Windows1252.NewEncoder().Bytes,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes,
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes,
		"UTF-16LE with BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes,
		"UTF-16BE with BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().Bytes,
	}
	for name, encode := range encoders {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			save := func(text string) []byte {
				raw, err := encode([]byte(strings.ReplaceAll(text, "\n", end)))
				if err != nil {
					t.Fatal(err)
				}
				return raw
			}
			if file, err := Decode("f", save(before)); err != nil || file.Text != before {
				t.Errorf("%s %q: Decode = %v, %v", name, end, file, err)
			}
			if got := Insert(save(before), insertions); !bytes.Equal(got, save(after)) {
				t.Errorf("%s %q: Insert = %q, want %q", name, end, got, save(after))
			}
		}
	}
}

func TestBinaryFileIsRefused(t *testing.T) {
	_, err := Decode("a.out", []byte("\x7fELF\x02\x00\x00\x00\x00"))
	if err == nil || !strings.HasPrefix(err.Error(), "a.out:1:6: a NUL character") {
		t.Errorf("got %v", err)
	}
}

func TestCaretFollowsTabsWideAndControlCharacters(t *testing.T) {
	file := &facts.File{Name: "f", Text: "one\n\t数\x1b = oops;\n"}
	at := strings.Index(file.Text, "oops")
	got := Errorf(At(file, at, at+4), "bad \x07").Error()
	want := "f:2:7: bad <U+0007>\n    2 |     数<U+001B> = oops;\n      |                  ^^^^"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLongLineIsCutAroundTheSpan(t *testing.T) {
	file := &facts.File{Text: strings.Repeat("é", 5000) + "X" + strings.Repeat("é", 5000)}
	e := NewExcerpt(At(file, 10000, 10001))
	if len(e.Text) > 500 || []rune(e.Text)[e.Indent] != 'X' {
		t.Errorf("got %+v", e)
	}
}

func TestNearest(t *testing.T) {
	names := slices.Values([]string{"balance", "default", "strict", "x"})
	for name, want := range map[string]string{"balnace": "balance", "Strict": "strict", "defalt": "default", "y": "", "other": ""} {
		if got := Nearest(name, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}
