package main

import (
	"cosmossdk.io/core/appmodule"
	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/cosmos-sdk/runtime"
	"github.com/cosmos/cosmos-sdk/types/module"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/cosmos/ibc-go/v10/modules/apps/transfer"
	transferkeeper "github.com/cosmos/ibc-go/v10/modules/apps/transfer/keeper"
	ibc "github.com/cosmos/ibc-go/v10/modules/core"
	porttypes "github.com/cosmos/ibc-go/v10/modules/core/05-port/types"
	ibcapi "github.com/cosmos/ibc-go/v10/modules/core/api"
	ibckeeper "github.com/cosmos/ibc-go/v10/modules/core/keeper"
	tendermint "github.com/cosmos/ibc-go/v10/modules/light-clients/07-tendermint"
)

// ibcModules are enough for the command line, which needs their types and commands but no keepers.
var ibcModules = []interface {
	module.AppModuleBasic
	appmodule.AppModule
}{ibc.AppModule{}, transfer.AppModule{}, tendermint.AppModule{}}

// registerIBC adds IBC, its CometBFT light client and token transfers.
func (app *App) registerIBC() error {
	coreKey, transferKey := storetypes.NewKVStoreKey("ibc"), storetypes.NewKVStoreKey("transfer")
	if err := app.RegisterStores(coreKey, transferKey); err != nil {
		return err
	}

	authority := authtypes.NewModuleAddress("gov").String()
	core := ibckeeper.NewKeeper(app.codec, runtime.NewKVStoreService(coreKey), nil, app.upgrades, authority)
	transfers := transferkeeper.NewKeeper(
		app.codec, runtime.NewKVStoreService(transferKey), nil, core.ChannelKeeper, core.ChannelKeeper,
		app.MsgServiceRouter(), app.accounts, app.bank, authority,
	)
	core.SetRouter(porttypes.NewRouter().AddRoute("transfer", transfer.NewIBCModule(transfers)))
	core.SetRouterV2(ibcapi.NewRouter())

	lightClient := tendermint.NewLightClientModule(app.codec, core.ClientKeeper.GetStoreProvider())
	core.ClientKeeper.AddRoute(tendermint.ModuleName, &lightClient)

	return app.RegisterModules(ibc.NewAppModule(core), transfer.NewAppModule(transfers), tendermint.NewAppModule(lightClient))
}
