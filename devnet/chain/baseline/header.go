package main

import (
	"io"
	"time"

	cmtjson "github.com/cometbft/cometbft/libs/json"
	"github.com/cometbft/cometbft/types"
)

const headerRuns = 21

// timeHeader hashes a header and its validators and verifies every vote for it, as the wallet does.
func timeHeader(input io.Reader) ([]float64, error) {
	text, err := io.ReadAll(input)
	if err != nil {
		return nil, err
	}
	var vector struct {
		Signed     *types.SignedHeader `json:"signed_header"`
		Validators []*types.Validator  `json:"validators"`
	}
	if err := cmtjson.Unmarshal(text, &vector); err != nil {
		return nil, err
	}
	chainID, commit := vector.Signed.ChainID, vector.Signed.Commit

	runs := make([]float64, headerRuns)
	for i := range runs {
		start := time.Now()
		set, err := types.ValidatorSetFromExistingValidators(vector.Validators)
		if err != nil {
			return nil, err
		}
		if err := (types.LightBlock{SignedHeader: vector.Signed, ValidatorSet: set}).ValidateBasic(chainID); err != nil {
			return nil, err
		}
		if err := set.VerifyCommitLightAllSignatures(chainID, commit.BlockID, commit.Height, commit); err != nil {
			return nil, err
		}
		runs[i] = millisecondsSince(start)
	}
	return runs, nil
}
