package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/atomvet/atomvet/engine"
)

func ExampleInfer() {
	inference, err := engine.Infer(context.Background(), nil,
		engine.Source{Name: "state.cap", Text: []byte("lock m; int total;\n")},
		engine.Source{Name: "add.cap", Text: []byte("void add(int n) { synchronized (m) { total += n; } }\n")})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range inference.Annotations {
		fmt.Println(a.Position, a.Subject, a.Text)
	}
	for _, s := range inference.Sources {
		fmt.Printf("%s", s.Text)
	}
	// Output:
	// add.cap:1:6 add atomic
	// state.cap:1:13 total guarded_by m
	// lock m; int total guarded_by m;
	// atomic void add(int n) { synchronized (m) { total += n; } }
}
