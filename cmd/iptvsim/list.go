package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/internal/human"
	"github.com/iptvsim/iptvsim/scenarios"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name:   "list",
		Usage:  "list the embedded examples and the schedulers",
		Flags:  []cli.Flag{jsonFlag()},
		Action: list,
	}
}

func list(c *cli.Context) error {
	if c.NArg() > 0 {
		return fault.Input("list takes no argument; `iptvsim show %s` prints an example", c.Args().First())
	}
	examples := scenarios.Examples()
	if c.Bool("json") {
		return printJSON(struct {
			Examples []scenarios.Example `json:"examples"`
		}{examples})
	}
	var rows [][]string
	for _, example := range examples {
		rows = append(rows, []string{example.Name, example.Kind, example.Description})
	}
	_, err := fmt.Printf("Examples (`iptvsim show NAME` prints one)\n%s", human.Columns(rows, make([]bool, 3)))
	return err
}
