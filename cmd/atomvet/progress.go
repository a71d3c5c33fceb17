package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/source"
)

// Progress is first drawn after this long, so a quick command shows none.
const progressInterval = 500 * time.Millisecond

// progress keeps one line of a terminal up to date. Until it is started it
// draws nothing. It is safe for concurrent use.
type progress struct {
	mu       sync.Mutex
	terminal *os.File
	timer    *time.Timer
	started  time.Time
	program  string
	doing    string
	drawn    bool
	midLine  bool // other output has left its line unfinished
}

func (p *progress) start(terminal *os.File) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.terminal, p.started, p.timer = terminal, time.Now(), time.AfterFunc(progressInterval, p.draw)
}

func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	p.terminal = nil
}

// enter names the program that is being worked on.
func (p *progress) enter(program string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.program, p.doing = program+": ", "analysing"
}

// show says what is being done.
func (p *progress) show(format string, args ...any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.doing = fmt.Sprintf(format, args...)
}

func (p *progress) evaluating(at datalog.Progress) {
	p.show("step %d of %d, %d facts derived", at.Done, at.Total, at.Facts)
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal == nil {
		return
	}
	p.timer.Reset(progressInterval / 2)
	if p.midLine || p.doing == "" {
		return
	}
	line := []rune(source.Printable(fmt.Sprintf("%s%s (%.0fs)", p.program, p.doing, time.Since(p.started).Seconds())))
	// A line that wrapped could not be erased.
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 0 {
		for source.Width(string(line)) >= width {
			line = line[1:]
		}
	}
	fmt.Fprintf(p.terminal, "\r%s\x1b[K", string(line))
	p.drawn = true
}

func (p *progress) erase() {
	if p.drawn {
		fmt.Fprint(p.terminal, "\r\x1b[K")
		p.drawn = false
	}
}

// clearing returns a writer that takes the progress line away before each write.
func (p *progress) clearing(w io.Writer) io.Writer { return clearingWriter{p, w} }

type clearingWriter struct {
	progress *progress
	to       io.Writer
}

func (w clearingWriter) Write(text []byte) (int, error) {
	w.progress.mu.Lock()
	w.progress.erase()
	w.progress.midLine = true
	w.progress.mu.Unlock()
	// The write may block on a pipe, so the lock is not held over it.
	n, err := w.to.Write(text)
	w.progress.mu.Lock()
	defer w.progress.mu.Unlock()
	w.progress.midLine = n > 0 && text[n-1] != '\n'
	return n, err
}
