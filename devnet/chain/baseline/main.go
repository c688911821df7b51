// Baseline times CometBFT's own light client and verifier, for the benchmark. It prints milliseconds as JSON.
//
//	baseline header < vector.json
//	baseline balance CHAIN_ID TRUSTED_HEIGHT TRUSTED_HASH KEY_HEX PRIMARY WITNESS...
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"
)

func millisecondsSince(start time.Time) float64 {
	return time.Since(start).Seconds() * 1000
}

func run(args []string) (any, error) {
	switch {
	case len(args) == 1 && args[0] == "header":
		return timeHeader(os.Stdin)
	case len(args) >= 7 && args[0] == "balance":
		return timeBalance(args[1], args[2], args[3], args[4], args[5], args[6:])
	default:
		return nil, errors.New("usage: baseline header | balance CHAIN_ID HEIGHT HASH KEY PRIMARY WITNESS")
	}
}

func main() {
	result, err := run(os.Args[1:])
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(result)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
