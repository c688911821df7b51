package main

import (
	"context"
	"encoding/hex"
	"errors"
	"strconv"
	"time"

	"cosmossdk.io/store/rootmulti"
	"github.com/cometbft/cometbft/crypto/merkle"
	"github.com/cometbft/cometbft/light"
	lightdb "github.com/cometbft/cometbft/light/store/db"
	rpcclient "github.com/cometbft/cometbft/rpc/client"
	rpchttp "github.com/cometbft/cometbft/rpc/client/http"

	dbm "github.com/cometbft/cometbft-db"
)

const trustingPeriod = 14 * 24 * time.Hour

type provenBalance struct {
	Milliseconds float64 `json:"milliseconds"`
	Amount       string  `json:"amount"`
}

// timeBalance verifies the newest header, has the witnesses confirm it, and proves one key of the bank's store.
// Fetching the trusted block is not timed, since the wallet too starts from one that it has stored.
func timeBalance(chainID, height, hash, keyHex, primary string, witnesses []string) (*provenBalance, error) {
	trustedHeight, heightErr := strconv.ParseInt(height, 10, 64)
	trustedHash, hashErr := hex.DecodeString(hash)
	key, keyErr := hex.DecodeString(keyHex)
	node, nodeErr := rpchttp.New(primary, "/websocket")
	if err := errors.Join(heightErr, hashErr, keyErr, nodeErr); err != nil {
		return nil, err
	}
	ctx := context.Background()
	trust := light.TrustOptions{Period: trustingPeriod, Height: trustedHeight, Hash: trustedHash}
	client, err := light.NewHTTPClient(ctx, chainID, trust, primary, witnesses, lightdb.New(dbm.NewMemDB(), chainID))
	if err != nil {
		return nil, err
	}

	start := time.Now()
	block, err := client.Update(ctx, start)
	if err != nil {
		return nil, err
	}
	if block == nil {
		return nil, errors.New("the chain has no block after the trusted one")
	}
	options := rpcclient.ABCIQueryOptions{Height: block.Height - 1, Prove: true}
	reply, err := node.ABCIQueryWithOptions(ctx, "/store/bank/key", key, options)
	if err != nil {
		return nil, err
	}
	if reply.Response.ProofOps == nil {
		return nil, errors.New("the node sent no proof: " + reply.Response.Log)
	}
	path := merkle.KeyPath{}.AppendKey([]byte("bank"), merkle.KeyEncodingURL).AppendKey(key, merkle.KeyEncodingHex)
	amount := reply.Response.Value
	if err := rootmulti.DefaultProofRuntime().VerifyValue(reply.Response.ProofOps, block.AppHash, path.String(), amount); err != nil {
		return nil, err
	}
	return &provenBalance{millisecondsSince(start), string(amount)}, nil
}
