import { assetLists, chains, ibcData } from 'chain-registry/mainnet';
import * as testnet from 'chain-registry/testnet';
import * as v from 'valibot';
import type { PackedChain } from '../../src/core/chains/built-in.ts';
import { DenomSchema, operatorOf, parseNodeUrl } from '../../src/core/chains/index.ts';
import { voucherOver } from '../../src/core/chains/voucher.ts';
import { MAIN_CHAIN_IDS, profileOf } from '../../src/core/profiles/index.ts';

type Listed = (typeof chains)[number];

const MIN_OPERATORS = 3;
const MAX_NODES_KEPT = 10;

const LEFT_OUT = new Set([
  // Their addresses are Bitcoin's.
  'bitway',
  'sidechain',
  // Not built on the Cosmos SDK.
  'nomic',
]);
/** These pass calls on to other operators' nodes, so they are no voices of their own. */
const RELAYS = /(^|\.)(cosmos\.directory|api\.pocket\.network|drpc\.org)$/;

/** The registry does not name a chain's key type. Cosmos EVM took over from Ethermint with SDK 0.50. */
function ethKeyTypeUrlOf(chain: Listed): string | undefined {
  if (chain.slip44 !== 60 && chain.keyAlgos?.[0] !== 'ethsecp256k1') return undefined;
  const family = /^v?0\.5\d/.test(chain.codebase?.sdk?.version ?? '') ? 'cosmos.evm' : 'ethermint';
  return profileOf(chain.chainId as string).ethKeyTypeUrl ?? `/${family}.crypto.v1.ethsecp256k1.PubKey`;
}

function secureNodes(chain: Listed): { url: string; domain: string; provider: string }[] {
  return (chain.apis?.rpc ?? [])
    .filter(({ address }) => /^https:\/\/[^\s@]+$/.test(address) && URL.canParse(address))
    .map(({ address, provider = '' }) => {
      const [url, domain] = [parseNodeUrl(address), operatorOf(address)];
      return { url, domain, provider: provider.toLowerCase().replace(/[^a-z0-9]/g, '') || domain };
    })
    .filter(({ url }) => !RELAYS.test(new URL(url).hostname));
}

/** One node for each operator, by domain and by name. Operators that serve many chains are the likelier to last. */
function nodesOf(chain: Listed, chainsServed: Map<string, number>): string[] {
  const reach = ({ domain }: { domain: string }): number => chainsServed.get(domain) ?? 0;
  return secureNodes(chain)
    .sort((a, b) => reach(b) - reach(a))
    .filter((node, at, all) => at === all.findIndex((o) => o.domain === node.domain || o.provider === node.provider))
    .slice(0, MAX_NODES_KEPT)
    .map(({ url }) => url);
}

const listedOn = (chainName: string): (typeof assetLists)[number]['assets'] =>
  [...assetLists, ...testnet.assetLists].find((list) => list.chainName === chainName)?.assets ?? [];

/** Follows a voucher's IBC transfers back to its issuer. A bridge or a wrapper issues a token of its own. */
function wayOf(chainName: string, denom: string): { issuer: string; base: string; channels: number[] } | undefined {
  if (!denom.startsWith('ibc/')) {
    const issuer = [...chains, ...testnet.chains].find((chain) => chain.chainName === chainName)?.chainId;
    return issuer === undefined ? undefined : { issuer, base: denom, channels: [] };
  }
  const last = listedOn(chainName)
    .find(({ base }) => base === denom)
    ?.traces?.at(-1);
  if (last?.type !== 'ibc' && last?.type !== 'ibc-cw20') return undefined;
  const before = wayOf(last.counterparty.chainName, last.counterparty.baseDenom);
  const way = before && {
    ...before,
    channels: [Number(last.chain.channelId.slice('channel-'.length)), ...before.channels],
  };
  return way && voucherOver(way.channels, way.base) === denom ? way : undefined;
}

/** Bank tokens only. Where several share a symbol, each that came over IBC is named after its source as well. */
function assetsOf({ chainName }: Listed): PackedChain['assets'] {
  const listed = listedOn(chainName).filter(
    ({ base, typeAsset }, at, all) =>
      ['sdk.coin', 'ics20'].includes(typeAsset) &&
      v.is(DenomSchema, base) &&
      at === all.findIndex((other) => other.base === base),
  );
  return listed.flatMap(({ base, symbol, display, denomUnits, traces }): PackedChain['assets'] => {
    const named = denomUnits.find(({ denom }) => denom === display);
    const decimals = (named ?? denomUnits.find(({ aliases }) => aliases?.includes(display)))?.exponent;
    if (decimals === undefined) return [];
    const shared = listed.some((other) => other.symbol === symbol && other.base !== base);
    const source = shared && base.startsWith('ibc/') ? traces?.at(-1)?.counterparty.chainName : undefined;
    const name = source ? `${symbol}.${source}` : symbol;
    const way = wayOf(chainName, base);
    return [way?.channels.length ? [way.base, name, decimals, way.issuer, ...way.channels] : [base, name, decimals]];
  });
}

/** The first explorer with pages for both transactions and accounts, but Mintscan before any other. */
function explorerOf({ explorers = [] }: Listed): PackedChain['explorer'] {
  const usable = explorers.flatMap(({ txPage, accountPage }): NonNullable<PackedChain['explorer']>[] => {
    const pages = /^https:\/\/([\w.-]+\/(?:[!-~]*\/)?)([!-~]*)\$\{txHash\} https:\/\/\1([!-~]*)\$\{accountAddress\}$/;
    const [, site, tx = '', account = ''] = pages.exec(`${txPage} ${accountPage}`) ?? [];
    return site ? [[site, tx, account]] : [];
  });
  return usable.find(([site]) => site.startsWith('www.mintscan.io/')) ?? usable[0];
}

const decimal = (price: number): string =>
  price.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 18 });

function feeTokensOf(chain: Listed): PackedChain['feeTokens'] {
  return (chain.fees?.feeTokens ?? []).flatMap((token) => {
    const least = token.lowGasPrice ?? token.fixedMinGasPrice ?? token.averageGasPrice;
    if (least === undefined || !v.is(DenomSchema, token.denom)) return [];
    const low = Math.max(least, token.fixedMinGasPrice ?? 0);
    const average = Math.max(low, token.averageGasPrice ?? 0);
    return [[token.denom, decimal(low), decimal(average), decimal(Math.max(average, token.highGasPrice ?? 0))]];
  });
}

/** For each other chain of the list, the one transfer channel that is active and preferred, or an only one with no tags. */
function channelsOf({ chainName }: Listed, idOf: Map<string, string>): PackedChain['channels'] {
  const numberOf = ({ channelId }: { channelId: string }): number => Number(/^channel-(\d+)$/.exec(channelId)?.[1]);
  const found = new Map<string, PackedChain['channels'][number]>();
  for (const link of ibcData) {
    const [near, far] =
      link.chain1.chainName === chainName ? (['chain1', 'chain2'] as const) : (['chain2', 'chain1'] as const);
    const farId = idOf.get(link[far].chainName);
    const all = link.channels.filter(
      ({ chain1, chain2 }) => chain1.portId === 'transfer' && chain2.portId === 'transfer',
    );
    const [channel, ...rivals] = all.filter(({ tags }) =>
      tags ? tags.status === 'ACTIVE' && tags.preferred : all.length === 1,
    );
    if (link[near].chainName !== chainName || !farId || !channel || rivals.length > 0) continue;
    found.set(farId, [farId, numberOf(channel[near]), numberOf(channel[far])]);
  }
  return [...found.values()];
}

/** Every live Cosmos mainnet that has secure nodes of three operators, and a gas price. */
function packRegistry(): PackedChain[] {
  const live = chains.filter(
    ({ status, networkType, chainType, chainName }) =>
      status === 'live' && networkType === 'mainnet' && chainType === 'cosmos' && !LEFT_OUT.has(chainName),
  );
  const chainsServed = new Map<string, number>();
  for (const domain of live.flatMap((chain) => [...new Set(secureNodes(chain).map((node) => node.domain))])) {
    chainsServed.set(domain, (chainsServed.get(domain) ?? 0) + 1);
  }
  const kept = live.filter(
    (chain) => nodesOf(chain, chainsServed).length >= MIN_OPERATORS && feeTokensOf(chain).length > 0,
  );
  const idOf = new Map(kept.map((chain) => [chain.chainName, chain.chainId as string]));
  const rank = ({ id }: PackedChain): number =>
    MAIN_CHAIN_IDS.includes(id) ? MAIN_CHAIN_IDS.indexOf(id) : MAIN_CHAIN_IDS.length;

  return kept
    .map((chain): PackedChain => {
      const ethKeyTypeUrl = ethKeyTypeUrlOf(chain);
      const { derivations = [] } = profileOf(chain.chainId as string);
      const standard = derivations.filter(({ standardKeys }) => standardKeys).map(({ coinType }) => coinType);
      // The registry does not say which kind of key goes with a second coin type, so there only a profile adds one.
      const listed = ethKeyTypeUrl ? [] : (chain.alternativeSlip44s ?? []);
      return {
        id: chain.chainId as string,
        name: chain.prettyName ?? chain.chainName,
        prefix: chain.bech32Prefix as string,
        coinType: chain.slip44 as number,
        altCoinTypes: [...new Set([...listed, ...derivations.map(({ coinType }) => coinType)])],
        standardCoinTypes: standard.length > 0 ? standard : undefined,
        ethKeyTypeUrl,
        stakeDenom: chain.staking?.stakingTokens[0]?.denom,
        nodes: nodesOf(chain, chainsServed),
        assets: assetsOf(chain),
        feeTokens: feeTokensOf(chain),
        channels: channelsOf(chain, idOf),
        features: chain.codebase?.cosmwasm?.enabled ? ['cosmwasm'] : undefined,
        explorer: explorerOf(chain),
      };
    })
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en'));
}

/** The test networks that profiles name. Each takes its main network's name and keys, and may have a single node. */
function packTestnets(mainnets: PackedChain[]): PackedChain[] {
  return mainnets.flatMap(({ id, name, prefix, coinType, ethKeyTypeUrl, stakeDenom }) =>
    testnet.chains
      .filter(({ chainId = '', status }) => status === 'live' && profileOf(id).testnets?.includes(chainId))
      .map((chain) => ({
        ...{ id: chain.chainId as string, name: `${name} Testnet`, prefix, coinType, altCoinTypes: [], ethKeyTypeUrl },
        stakeDenom: stakeDenom && chain.staking?.stakingTokens[0]?.denom,
        nodes: nodesOf(chain, new Map()),
        assets: assetsOf(chain),
        feeTokens: feeTokensOf(chain),
        channels: [],
        explorer: explorerOf(chain),
      })),
  );
}

const oneALine = (packed: PackedChain[]): string =>
  `[\n${packed.map((chain) => JSON.stringify(chain)).join(',\n')}\n]\n`;

/** The text of each generated file, by its name in src/core/chains. One chain a line keeps changes readable. */
export function generatedFiles(): Record<string, string> {
  const packed = packRegistry();
  // Of two chains with one prefix, the shorter name is the family's: Terra, and not Terra Classic.
  const names = packed.toSorted((a, b) => b.name.length - a.name.length).map(({ prefix, name }) => [prefix, name]);
  const prefixes = Object.entries(Object.fromEntries(names)).sort(([a], [b]) => a.localeCompare(b, 'en'));
  return {
    'built-in.generated.json': oneALine(packed),
    'testnets.generated.json': oneALine(packTestnets(packed)),
    'prefixes.generated.json': `${JSON.stringify(Object.fromEntries(prefixes), null, 2)}\n`,
  };
}
