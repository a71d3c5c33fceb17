package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/atomvet/atomvet/engine"
)

func Example() {
	const counter = `lock m;
int count;

atomic int get() { synchronized (m) { return count; } }
atomic void set(int n) { synchronized (m) { count = n; } }
atomic void increment() { set(get() + 1); }
`
	profile, err := engine.BuiltInProfile("strict")
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Check(context.Background(), profile, engine.Source{Name: "counter.cap", Text: []byte(counter)})
	if err != nil {
		log.Fatal(err)
	}
	for _, claim := range result.Claims {
		fmt.Println(claim.Function, "verified:", claim.Verified)
	}
	for _, finding := range result.Findings {
		fmt.Println(finding.Position, finding.Rule)
	}
	// Output:
	// get verified: true
	// set verified: true
	// increment verified: false
	// counter.cap:6:1 not-atomic
}
