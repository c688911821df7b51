package main

import (
	"io"

	"cosmossdk.io/depinject"
	"cosmossdk.io/log"
	upgradekeeper "cosmossdk.io/x/upgrade/keeper"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/runtime"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	authkeeper "github.com/cosmos/cosmos-sdk/x/auth/keeper"
	bankkeeper "github.com/cosmos/cosmos-sdk/x/bank/keeper"
)

// App is the SDK's stock app, with the keepers that IBC needs.
type App struct {
	*runtime.App
	codec    codec.Codec
	accounts authkeeper.AccountKeeper
	bank     bankkeeper.Keeper
	upgrades *upgradekeeper.Keeper
}

// newApp panics on failure because the SDK's AppCreator has no way to return an error.
func newApp(logger log.Logger, db dbm.DB, trace io.Writer, options servertypes.AppOptions) servertypes.Application {
	app := &App{}
	var builder *runtime.AppBuilder
	config := depinject.Configs(modules(addressPrefix()), depinject.Supply(logger, options))
	if err := depinject.Inject(config, &builder, &app.codec, &app.accounts, &app.bank, &app.upgrades); err != nil {
		panic(err)
	}
	app.App = builder.Build(db, trace, server.DefaultBaseappOptions(options)...)
	if err := app.registerIBC(); err != nil {
		panic(err)
	}
	if err := app.registerPrices(); err != nil {
		panic(err)
	}

	// A wallet confirms a store's layout by its module's version, so genesis must record these modules' versions too.
	versions := app.ModuleManager.GetVersionMap()
	for _, name := range priceModules {
		versions[name] = 1
	}
	app.upgrades.SetInitVersionMap(versions)

	if err := app.Load(true); err != nil {
		panic(err)
	}
	return app
}
