// Command sextantd is the node and the command line of Sextant's local chain. It is for development and tests only.
package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	svrcmd "github.com/cosmos/cosmos-sdk/server/cmd"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

const binaryName = "sextantd"

// addressPrefix comes from the environment because the SDK needs it before any flag is read.
func addressPrefix() string {
	return cmp.Or(os.Getenv("SEXTANTD_PREFIX"), "cosmos")
}

func run() error {
	prefix, config := addressPrefix(), sdk.GetConfig()
	config.SetBech32PrefixForAccount(prefix, prefix+"pub")
	config.SetBech32PrefixForValidator(prefix+"valoper", prefix+"valoperpub")
	config.SetBech32PrefixForConsensusNode(prefix+"valcons", prefix+"valconspub")

	home := cmp.Or(os.Getenv("SEXTANTD_HOME"), filepath.Join(os.TempDir(), binaryName))
	root, err := rootCommand(home)
	if err != nil {
		return err
	}
	return svrcmd.Execute(root, binaryName, home)
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
