package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"strings"

	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	gateway "github.com/grpc-ecosystem/grpc-gateway/runtime"
	"google.golang.org/protobuf/encoding/protowire"
)

// prices writes records as Band's and dYdX's source lays them out, since neither program can run here. It stands for
// no agreement among validators: anyone sets a price with a memo, "price <ticker> <band> <dydx> <age>". The two prices
// are in billionths of a dollar, zero for none, and the age of Band's is in seconds.
type prices struct {
	band, dydx, markets *storetypes.KVStoreKey
}

type quote struct {
	ticker          string
	band, dydx, age uint64
}

const (
	quoteFormat   = "price %s %d %d %d"
	priceDecimals = 9
	bandPrices    = "\x11"
	bandAvailable = 3
	// ownQuotes is no part of Band's layout. It keeps each memo, from which Band's record is written anew in each block.
	ownQuotes = "\xf0"
)

var firstQuotes = []quote{{"USDC", 1e9, 1e9, 0}, {"USDT", 1e9, 1e9, 0}, {"SXT", 2.5e9, 2.5e9, 0}, {"MER", 0.4e9, 0.4e9, 0}}

// priceModules are the modules whose versions a wallet looks for before it reads their stores.
var priceModules = []string{"feeds", "prices", "marketmap"}

func (app *App) registerPrices() error {
	keys := storetypes.NewKVStoreKeys(priceModules...)
	module := prices{band: keys["feeds"], dydx: keys["prices"], markets: keys["marketmap"]}
	if err := app.RegisterStores(module.band, module.dydx, module.markets); err != nil {
		return err
	}
	app.SetPostHandler(module.afterTx)
	return app.RegisterModules(module)
}

func (prices) Name() string                                                { return "feeds" }
func (prices) IsAppModule()                                                {}
func (prices) IsOnePerModuleType()                                         {}
func (prices) RegisterLegacyAminoCodec(*codec.LegacyAmino)                 {}
func (prices) RegisterInterfaces(codectypes.InterfaceRegistry)             {}
func (prices) RegisterGRPCGatewayRoutes(client.Context, *gateway.ServeMux) {}

func parseQuote(memo string) (q quote, ok bool) {
	_, err := fmt.Sscanf(memo, quoteFormat, &q.ticker, &q.band, &q.dydx, &q.age)
	return q, err == nil
}

func (p prices) afterTx(ctx sdk.Context, tx sdk.Tx, _, success bool) (sdk.Context, error) {
	if withMemo, ok := tx.(sdk.TxWithMemo); ok && success {
		if q, ok := parseQuote(withMemo.GetMemo()); ok {
			p.set(ctx, q)
		}
	}
	return ctx, nil
}

func number(field protowire.Number, value uint64) string {
	return string(protowire.AppendVarint(protowire.AppendTag(nil, field, protowire.VarintType), value))
}

func text(field protowire.Number, parts ...string) string {
	return string(protowire.AppendString(protowire.AppendTag(nil, field, protowire.BytesType), strings.Join(parts, "")))
}

func put(store storetypes.KVStore, key string, parts ...string) {
	store.Set([]byte(key), []byte(strings.Join(parts, "")))
}

// set writes dYdX's records, which change only when a price does. A market with no price is disabled.
func (p prices) set(ctx sdk.Context, q quote) {
	put(ctx.KVStore(p.band), ownQuotes+q.ticker, fmt.Sprintf(quoteFormat, q.ticker, q.band, q.dydx, q.age))

	var id uint32
	for _, letter := range q.ticker {
		id = id*37 + uint32(letter)
	}
	pair, store := q.ticker+"/USD", ctx.KVStore(p.dydx)
	put(store, "CurrencyPairID:"+pair, number(1, uint64(id)))
	put(store, "Price:"+string(binary.BigEndian.AppendUint32(nil, id)),
		number(1, uint64(id)), number(2, protowire.EncodeZigZag(-priceDecimals)), number(3, q.dydx))
	put(ctx.KVStore(p.markets), "\x02"+pair,
		text(1, text(1, text(1, q.ticker), text(2, "USD")), number(2, priceDecimals), number(14, min(q.dydx, 1))))
}

// EndBlock stamps Band's records with the block's time, less their age.
func (p prices) EndBlock(goCtx context.Context) error {
	ctx := sdk.UnwrapSDKContext(goCtx)
	store := ctx.KVStore(p.band)
	if !store.Has([]byte(ownQuotes + firstQuotes[0].ticker)) {
		for _, q := range firstQuotes {
			p.set(ctx, q)
		}
	}

	var quotes []quote
	stored := storetypes.KVStorePrefixIterator(store, []byte(ownQuotes))
	for ; stored.Valid(); stored.Next() {
		q, _ := parseQuote(string(stored.Value()))
		quotes = append(quotes, q)
	}
	if err := stored.Close(); err != nil {
		return err
	}
	for _, q := range quotes {
		signal := "CS:" + q.ticker + "-USD"
		if q.band == 0 {
			store.Delete([]byte(bandPrices + signal))
			continue
		}
		stamp := uint64(ctx.BlockTime().Unix()) - q.age
		put(store, bandPrices+signal, number(1, bandAvailable), text(2, signal), number(3, q.band), number(4, stamp))
	}
	return nil
}
