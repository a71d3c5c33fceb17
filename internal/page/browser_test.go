package page_test

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/atomvet/atomvet/facts"
)

// Markup stands in the file's name, a comment, a string and the source of a step.
var hostile = &facts.File{Name: `<img src=x onerror="document.title='run'">.cap`, Text: `lock m;
int balance; // </code></table><script>document.title = 'run'</script>
int note(String text) { synchronized (m) { return balance; } }
atomic void withdraw() {
  int seen = note("<script>x</script>");
  synchronized (m) { balance = seen - 1; }
}
atomic void deposit() { synchronized (m) { balance++; } }
`}

// A browser is headless Chromium with a page open.
type browser struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, html string) browser {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(html), 0o644); err != nil {
		t.Fatal(err)
	}
	// The sandbox needs privileges that containers lack, and only this file is loaded.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.NoSandbox,
		chromedp.WindowSize(1100, 800), chromedp.WSURLReadTimeout(2*time.Minute))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)
	ctx, cancel := context.WithTimeout(ctx, 4*time.Minute)
	t.Cleanup(cancel)
	b := browser{t, ctx}
	b.run(chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	return b
}

func (b browser) run(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
}

func (b browser) eval(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b browser) want(expression, want string) {
	b.Helper()
	if got := b.eval(expression); got != want {
		b.Errorf("%s\n got %q\nwant %q", expression, got, want)
	}
}

// tabTo presses Tab until an element of a selector has the focus.
func (b browser) tabTo(selector string) {
	b.Helper()
	for range 100 {
		if b.run(chromedp.KeyEvent(kb.Tab)); b.eval("document.activeElement.matches('"+selector+"')") == "true" {
			return
		}
	}
	b.Fatalf("Tab never gets to %s", selector)
}

// dimText lists the elements whose text has less contrast with its background than WCAG's level AA asks.
const dimText = `(() => {
	const luminance = colour => {
		const [r, g, b] = colour.match(/[\d.]+/g).map(c => c / 255).map(c => c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
		return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
	};
	const background = e => {
		const colour = getComputedStyle(e).backgroundColor;
		return colour === 'rgba(0, 0, 0, 0)' ? background(e.parentElement) : colour;
	};
	return [...document.querySelectorAll('body *')].filter(e => {
		const ratio = luminance(getComputedStyle(e).color) / luminance(background(e));
		return Math.max(ratio, 1 / ratio) < 4.5;
	}).map(e => e.outerHTML.slice(0, 80));
})()`

func TestInBrowser(t *testing.T) {
	html, _ := render(t, hostile)
	b := open(t, html)

	// Source stays text, and nothing is loaded.
	b.want(`document.title`, "atomvet: 1 of 2 claims verified; 1 error")
	b.want(`document.querySelectorAll('script, img, link, iframe').length + performance.getEntriesByType('resource').length`, "0")
	b.want(`[...document.querySelectorAll('#source td > code')].map(c => c.textContent).join('\n')`, strings.TrimSuffix(hostile.Text, "\n"))
	b.want(`document.querySelector('.file summary').textContent`, hostile.Name)

	// The margin, the failing path, and the other thread between two steps and beside them.
	b.want(`document.querySelector('#f1-8 .margin').textContent`, "RBL")
	b.want(`[...document.querySelectorAll('#source tr.hot, #source tr.on-path')].map(r => r.id + ' ' + r.className)`, "f1-3 hot,f1-5 on-path,f1-6 hot")
	b.want(`(([commit, other, resume]) => commit.right <= other.left && commit.bottom <= other.top && other.bottom <= resume.top)(
		[...document.querySelectorAll('.race .event')].map(e => e.getBoundingClientRect()))`, "true")

	// The keyboard follows a claim to its proof, and unfolds that and its derivation.
	b.tabTo(`.claims tr:last-child a`)
	b.want(`document.querySelector('#proofs .code').checkVisibility()`, "false")
	b.run(chromedp.KeyEvent(kb.Enter), chromedp.WaitVisible(chromedp.CSS(`#proofs details[open] .code`)))
	b.tabTo(`#proofs .derivation > summary`)
	b.run(chromedp.KeyEvent(kb.Enter), chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Enter))
	b.want(`document.activeElement.parentElement.querySelector('pre').checkVisibility()`, "true")
	b.want(`document.activeElement.textContent.slice(0, 8)`, "verdict(")

	backgrounds := map[string]bool{}
	for _, scheme := range []string{"light", "dark"} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
			t.Fatal(err)
		}
		b.want(dimText, "")
		backgrounds[b.eval(`getComputedStyle(document.body).backgroundColor`)] = true
	}
	if len(backgrounds) != 2 {
		t.Errorf("light and dark have the backgrounds %v", backgrounds)
	}

	b.run(chromedp.EmulateViewport(380, 700))
	b.want(`document.documentElement.scrollWidth <= document.documentElement.clientWidth`, "true")
}
