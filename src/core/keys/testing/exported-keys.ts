/** The test phrase's first key, as cosmos-sdk v0.53.9 armors it under each of its two schemes. */
export const EXPORTED = {
  privateKey: 'c4a48e2fce1481cd3294b4490f6678090ea98d3d0e5cd984558ab0968741b104',
  password: 's\u00e9same ouvre-toi',
  argon2: `-----BEGIN TENDERMINT PRIVATE KEY-----
kdf: argon2
salt: B96DBA19E80395FB72E6D634A196879F
type: secp256k1

dOd+3ZyhXNvjBUIoTFn9khjpGCDlvmiTVwcYktdJmyQDXm78IeNKj2BwLszMGo9e
8YjdWrY=
=uTOB
-----END TENDERMINT PRIVATE KEY-----
`,
  bcrypt: `-----BEGIN TENDERMINT PRIVATE KEY-----
kdf: bcrypt
type: secp256k1
salt: 30313233343536373839616263646566

TDMCGYG1CgmZ8RQgJ3mr2PPWK8kamtzYcEvDcUDXqkgM/QM9i3AOn+TkCMOy1PRf
8N2pA3uRvGn8bVLg2jlXsaKg/nelvS0MIqgEEv4=
=WmR7
-----END TENDERMINT PRIVATE KEY-----
`,
};

/** The test phrase's first Ethereum-style key, from `injectived keys export` 1.20.1, under `open sesame`. */
export const EXPORTED_BY_INJECTIVE = `-----BEGIN TENDERMINT PRIVATE KEY-----
kdf: argon2
salt: 8F3EF4D9CB1622F82201415D00007D2A
type: eth_secp256k1

v1Yn1GXG+WN2mSvgncXjOfT4Iy1E+Wz9/XY4+0edTDeoK+gp8flAq43EKtxthYcj
53Gg5Jk=
=+qc5
-----END TENDERMINT PRIVATE KEY-----
`;
