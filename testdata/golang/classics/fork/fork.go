// This is core/fork.cap in Go, with the same verdicts.
package main

var width, height, done int

//atomvet:atomic //= concrete
func configure() { width, height = 2, 3 } //= is both-mover

//atomvet:atomic //= concrete
func area() int { return width * height } //= is both-mover

func main() {
	configure()
	captured := area()
	for range 2 {
		go func() {
			//atomvet:atomic //= broken
			{
				captured += area()
				done = captured
			}
		}()
	}
}
