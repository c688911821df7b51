package main

import (
	runtimev1 "cosmossdk.io/api/cosmos/app/runtime/v1alpha1"
	appv1 "cosmossdk.io/api/cosmos/app/v1alpha1"
	authv1 "cosmossdk.io/api/cosmos/auth/module/v1"
	authzv1 "cosmossdk.io/api/cosmos/authz/module/v1"
	bankv1 "cosmossdk.io/api/cosmos/bank/module/v1"
	consensusv1 "cosmossdk.io/api/cosmos/consensus/module/v1"
	distributionv1 "cosmossdk.io/api/cosmos/distribution/module/v1"
	evidencev1 "cosmossdk.io/api/cosmos/evidence/module/v1"
	feegrantv1 "cosmossdk.io/api/cosmos/feegrant/module/v1"
	genutilv1 "cosmossdk.io/api/cosmos/genutil/module/v1"
	govv1 "cosmossdk.io/api/cosmos/gov/module/v1"
	mintv1 "cosmossdk.io/api/cosmos/mint/module/v1"
	slashingv1 "cosmossdk.io/api/cosmos/slashing/module/v1"
	stakingv1 "cosmossdk.io/api/cosmos/staking/module/v1"
	txv1 "cosmossdk.io/api/cosmos/tx/config/v1"
	upgradev1 "cosmossdk.io/api/cosmos/upgrade/module/v1"
	vestingv1 "cosmossdk.io/api/cosmos/vesting/module/v1"
	"cosmossdk.io/core/appconfig"
	"cosmossdk.io/depinject"
	"github.com/cosmos/cosmos-sdk/types/module"
	"github.com/cosmos/cosmos-sdk/x/genutil"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/cosmos/cosmos-sdk/x/gov"

	// Each of these registers a module under the type of its configuration.
	_ "cosmossdk.io/x/evidence"
	_ "cosmossdk.io/x/feegrant/module"
	_ "cosmossdk.io/x/upgrade"
	_ "github.com/cosmos/cosmos-sdk/x/auth"
	_ "github.com/cosmos/cosmos-sdk/x/auth/tx/config"
	_ "github.com/cosmos/cosmos-sdk/x/auth/vesting"
	_ "github.com/cosmos/cosmos-sdk/x/authz/module"
	_ "github.com/cosmos/cosmos-sdk/x/bank"
	_ "github.com/cosmos/cosmos-sdk/x/consensus"
	_ "github.com/cosmos/cosmos-sdk/x/distribution"
	_ "github.com/cosmos/cosmos-sdk/x/mint"
	_ "github.com/cosmos/cosmos-sdk/x/slashing"
	_ "github.com/cosmos/cosmos-sdk/x/staking"
)

// modules describes the app to depinject. The IBC and price modules are only ordered here, and made in their own files.
func modules(addressPrefix string) depinject.Config {
	order := &runtimev1.Module{
		AppName:       binaryName,
		PreBlockers:   []string{"upgrade", "auth"},
		BeginBlockers: []string{"mint", "distribution", "slashing", "evidence", "staking", "authz", "ibc"},
		EndBlockers:   []string{"gov", "staking", "feegrant", "feeds"},
		InitGenesis: []string{
			"auth", "bank", "distribution", "staking", "slashing", "gov", "mint", "ibc",
			"genutil", "evidence", "authz", "transfer", "feegrant", "upgrade", "vesting",
		},
		OverrideStoreKeys: []*runtimev1.StoreKeyConfig{{ModuleName: "auth", KvStoreKey: "acc"}},
	}
	auth := &authv1.Module{
		Bech32Prefix:                addressPrefix,
		EnableUnorderedTransactions: true,
		ModuleAccountPermissions: []*authv1.ModuleAccountPermission{
			{Account: "fee_collector"},
			{Account: "distribution"},
			{Account: "mint", Permissions: []string{"minter"}},
			{Account: "bonded_tokens_pool", Permissions: []string{"burner", "staking"}},
			{Account: "not_bonded_tokens_pool", Permissions: []string{"burner", "staking"}},
			{Account: "gov", Permissions: []string{"burner"}},
			{Account: "transfer", Permissions: []string{"minter", "burner"}},
		},
	}
	// Every module account but gov's refuses payments, as on most chains.
	bank := &bankv1.Module{BlockedModuleAccountsOverride: []string{
		"fee_collector", "distribution", "mint", "bonded_tokens_pool", "not_bonded_tokens_pool", "transfer",
	}}

	return depinject.Configs(
		appconfig.Compose(&appv1.Config{Modules: []*appv1.ModuleConfig{
			{Name: "runtime", Config: appconfig.WrapAny(order)},
			{Name: "auth", Config: appconfig.WrapAny(auth)},
			{Name: "vesting", Config: appconfig.WrapAny(&vestingv1.Module{})},
			{Name: "bank", Config: appconfig.WrapAny(bank)},
			{Name: "staking", Config: appconfig.WrapAny(&stakingv1.Module{})},
			{Name: "slashing", Config: appconfig.WrapAny(&slashingv1.Module{})},
			{Name: "distribution", Config: appconfig.WrapAny(&distributionv1.Module{})},
			{Name: "mint", Config: appconfig.WrapAny(&mintv1.Module{})},
			{Name: "gov", Config: appconfig.WrapAny(&govv1.Module{})},
			{Name: "authz", Config: appconfig.WrapAny(&authzv1.Module{})},
			{Name: "feegrant", Config: appconfig.WrapAny(&feegrantv1.Module{})},
			{Name: "evidence", Config: appconfig.WrapAny(&evidencev1.Module{})},
			{Name: "upgrade", Config: appconfig.WrapAny(&upgradev1.Module{})},
			{Name: "consensus", Config: appconfig.WrapAny(&consensusv1.Module{})},
			{Name: "genutil", Config: appconfig.WrapAny(&genutilv1.Module{})},
			{Name: "tx", Config: appconfig.WrapAny(&txv1.Config{})},
		}}),
		depinject.Supply(map[string]module.AppModuleBasic{
			"genutil": genutil.NewAppModuleBasic(genutiltypes.DefaultMessageValidator),
			"gov":     gov.NewAppModuleBasic(nil),
		}),
	)
}
