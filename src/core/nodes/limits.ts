/** CometBFT's own bound on the votes in a commit. */
export const MAX_VALIDATORS = 10_000;
