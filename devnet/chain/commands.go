package main

import (
	"os"

	"cosmossdk.io/client/v2/autocli"
	"cosmossdk.io/depinject"
	"cosmossdk.io/log"
	cmtconfig "github.com/cometbft/cometbft/config"
	"github.com/cosmos/cosmos-sdk/client"
	clientconfig "github.com/cosmos/cosmos-sdk/client/config"
	"github.com/cosmos/cosmos-sdk/client/debug"
	"github.com/cosmos/cosmos-sdk/client/keys"
	"github.com/cosmos/cosmos-sdk/client/rpc"
	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/server"
	"github.com/cosmos/cosmos-sdk/types/module"
	authcli "github.com/cosmos/cosmos-sdk/x/auth/client/cli"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	genutilcli "github.com/cosmos/cosmos-sdk/x/genutil/client/cli"
	"github.com/spf13/cobra"
)

// ProvideClientContext is exported because depinject accepts no other providers.
func ProvideClientContext(
	cdc codec.Codec, registry codectypes.InterfaceRegistry, txConfig client.TxConfig, amino *codec.LegacyAmino,
) client.Context {
	return client.Context{}.
		WithCodec(cdc).
		WithInterfaceRegistry(registry).
		WithTxConfig(txConfig).
		WithLegacyAmino(amino).
		WithInput(os.Stdin).
		WithAccountRetriever(authtypes.AccountRetriever{}).
		WithViper(binaryName)
}

func rootCommand(home string) (*cobra.Command, error) {
	var (
		auto   autocli.AppOptions
		basics module.BasicManager
		base   client.Context
	)
	config := depinject.Configs(
		modules(addressPrefix()), depinject.Supply(log.NewNopLogger()), depinject.Provide(ProvideClientContext),
	)
	if err := depinject.Inject(config, &auto, &basics, &base); err != nil {
		return nil, err
	}
	for _, m := range ibcModules {
		m.RegisterInterfaces(base.InterfaceRegistry)
		m.RegisterLegacyAminoCodec(base.LegacyAmino)
		basics[m.Name()] = m
		auto.Modules[m.Name()] = m
	}

	root := &cobra.Command{
		Use:               binaryName,
		Short:             "Sextant's local chain",
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return readSettings(cmd, base.WithHomeDir(home)) },
	}
	root.AddCommand(
		genutilcli.InitCmd(basics, home), genutilcli.Commands(base.TxConfig, basics, home),
		server.StatusCommand(), keys.Commands(), debug.Cmd(), queryCommand(), txCommand(),
	)
	server.AddCommands(root, home, newApp, nil, func(*cobra.Command) {})
	return root, auto.EnhanceRootCommand(root)
}

func readSettings(cmd *cobra.Command, ctx client.Context) error {
	cmd.SetOut(cmd.OutOrStdout())
	cmd.SetErr(cmd.ErrOrStderr())
	ctx, err := client.ReadPersistentCommandFlags(ctx.WithCmdContext(cmd.Context()), cmd.Flags())
	if err != nil {
		return err
	}
	if ctx, err = clientconfig.ReadFromClientConfig(ctx); err != nil {
		return err
	}
	if err := client.SetCmdClientContextHandler(ctx, cmd); err != nil {
		return err
	}
	return server.InterceptConfigsPreRunHandler(cmd, "", nil, cmtconfig.DefaultConfig())
}

// queryCommand and txCommand hold what belongs to no module. AutoCLI adds each module's commands.
func queryCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "query", Aliases: []string{"q"}, Short: "Query the chain", RunE: client.ValidateCmd}
	cmd.AddCommand(
		rpc.WaitTxCmd(), rpc.ValidatorCommand(), authcli.QueryTxCmd(), authcli.QueryTxsByEventsCmd(),
		server.QueryBlockCmd(), server.QueryBlocksCmd(), server.QueryBlockResultsCmd(),
	)
	return cmd
}

func txCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "tx", Short: "Make, sign and send transactions", RunE: client.ValidateCmd}
	cmd.AddCommand(
		authcli.GetSignCommand(), authcli.GetSignBatchCommand(), authcli.GetMultiSignCommand(),
		authcli.GetMultiSignBatchCmd(), authcli.GetValidateSignaturesCommand(), authcli.GetBroadcastCommand(),
		authcli.GetEncodeCommand(), authcli.GetDecodeCommand(), authcli.GetSimulateCmd(),
	)
	return cmd
}
