package scenarios_test

import (
	"os"
	"strings"
	"testing"
)

func TestManualShowsTheTestedPolicy(t *testing.T) {
	example, err := os.ReadFile("example_policy_test.go")
	check(t, err)
	page, err := os.ReadFile("../docs/library.md")
	check(t, err)
	program := strings.NewReplacer(
		"package scenarios_test", "package main", "Example_policy", "main", "\t// Output: 3 of 4 chunks moved\n", "",
	).Replace(string(example))
	if !strings.Contains(string(page), program) {
		t.Errorf("docs/library.md does not hold this program:\n%s", program)
	}
}
