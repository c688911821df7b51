import INJECTIVE from '@web3icons/core/svgs/networks/background/injective.svg.js';
import AKT from '@web3icons/core/svgs/tokens/background/AKT.svg.js';
import ARCH from '@web3icons/core/svgs/tokens/background/ARCH.svg.js';
import ATOM from '@web3icons/core/svgs/tokens/background/ATOM.svg.js';
import AXL from '@web3icons/core/svgs/tokens/background/AXL.svg.js';
import BLD from '@web3icons/core/svgs/tokens/background/BLD.svg.js';
import CANTO from '@web3icons/core/svgs/tokens/background/CANTO.svg.js';
import CHEQ from '@web3icons/core/svgs/tokens/background/CHEQ.svg.js';
import CRO from '@web3icons/core/svgs/tokens/background/CRO.svg.js';
import CTK from '@web3icons/core/svgs/tokens/background/CTK.svg.js';
import DSM from '@web3icons/core/svgs/tokens/background/DSM.svg.js';
import DVPN from '@web3icons/core/svgs/tokens/background/DVPN.svg.js';
import DYDX from '@web3icons/core/svgs/tokens/background/DYDX.svg.js';
import FET from '@web3icons/core/svgs/tokens/background/FET.svg.js';
import ION from '@web3icons/core/svgs/tokens/background/ION.svg.js';
import IST from '@web3icons/core/svgs/tokens/background/IST.svg.js';
import IXO from '@web3icons/core/svgs/tokens/background/IXO.svg.js';
import JUNO from '@web3icons/core/svgs/tokens/background/JUNO.svg.js';
import KAVA from '@web3icons/core/svgs/tokens/background/KAVA.svg.js';
import KUJI from '@web3icons/core/svgs/tokens/background/KUJI.svg.js';
import KYVE from '@web3icons/core/svgs/tokens/background/KYVE.svg.js';
import LUNA from '@web3icons/core/svgs/tokens/background/LUNA.svg.js';
import LUNC from '@web3icons/core/svgs/tokens/background/LUNC.svg.js';
import MED from '@web3icons/core/svgs/tokens/background/MED.svg.js';
import MNTL from '@web3icons/core/svgs/tokens/background/MNTL.svg.js';
import NLS from '@web3icons/core/svgs/tokens/background/NLS.svg.js';
import NYM from '@web3icons/core/svgs/tokens/background/NYM.svg.js';
import ORAI from '@web3icons/core/svgs/tokens/background/ORAI.svg.js';
import OSMO from '@web3icons/core/svgs/tokens/background/OSMO.svg.js';
import PASG from '@web3icons/core/svgs/tokens/background/PASG.svg.js';
import PICA from '@web3icons/core/svgs/tokens/background/PICA.svg.js';
import POKT from '@web3icons/core/svgs/tokens/background/POKT.svg.js';
import REGEN from '@web3icons/core/svgs/tokens/background/REGEN.svg.js';
import SCRT from '@web3icons/core/svgs/tokens/background/SCRT.svg.js';
import SEI from '@web3icons/core/svgs/tokens/background/SEI.svg.js';
import SHIDO from '@web3icons/core/svgs/tokens/background/SHIDO.svg.js';
import SOMM from '@web3icons/core/svgs/tokens/background/SOMM.svg.js';
import STATOM from '@web3icons/core/svgs/tokens/background/STATOM.svg.js';
import STJUNO from '@web3icons/core/svgs/tokens/background/STJUNO.svg.js';
import STOS from '@web3icons/core/svgs/tokens/background/STOS.svg.js';
import STOSMO from '@web3icons/core/svgs/tokens/background/STOSMO.svg.js';
import STRD from '@web3icons/core/svgs/tokens/background/STRD.svg.js';
import SWTH from '@web3icons/core/svgs/tokens/background/SWTH.svg.js';
import TIA from '@web3icons/core/svgs/tokens/background/TIA.svg.js';
import USDC from '@web3icons/core/svgs/tokens/background/USDC.svg.js';
import USDT from '@web3icons/core/svgs/tokens/background/USDT.svg.js';
import USTC from '@web3icons/core/svgs/tokens/background/USTC.svg.js';
import WHALE from '@web3icons/core/svgs/tokens/background/WHALE.svg.js';
import XPLA from '@web3icons/core/svgs/tokens/background/XPLA.svg.js';
import XPRT from '@web3icons/core/svgs/tokens/background/XPRT.svg.js';
import XRP from '@web3icons/core/svgs/tokens/background/XRP.svg.js';
import ZIG from '@web3icons/core/svgs/tokens/background/ZIG.svg.js';

/** By `tokenKey`: the chain that issued each token, and its denom there. Other projects use the same symbols. */
export const LOGOS = new Map<string, string>([
  ['cosmoshub-4 uatom', ATOM],
  ['osmosis-1 uosmo', OSMO],
  ['osmosis-1 uion', ION],
  ['celestia utia', TIA],
  ['injective-1 inj', INJECTIVE],
  ['noble-1 uusdc', USDC],
  ['dydx-mainnet-1 adydx', DYDX],
  ['akashnet-2 uakt', AKT],
  ['agoric-3 ubld', BLD],
  ['agoric-3 uist', IST],
  ['archway-1 aarch', ARCH],
  ['mantle-1 umntl', MNTL],
  ['axelar-dojo-1 uaxl', AXL],
  ['canto_7700-1 acanto', CANTO],
  ['carbon-1 swth', SWTH],
  ['cheqd-mainnet-1 ncheq', CHEQ],
  ['dimension_37-1 axpla', XPLA],
  ['crypto-org-chain-mainnet-1 basecro', CRO],
  ['desmos-mainnet udsm', DSM],
  ['fetchhub-4 afet', FET],
  ['ixo-5 uixo', IXO],
  ['juno-1 ujuno', JUNO],
  ['kava_2222-10 ukava', KAVA],
  ['kava_2222-10 erc20/tether/usdt', USDT],
  ['kaiyo-1 ukuji', KUJI],
  ['kyve-1 ukyve', KYVE],
  ['panacea-3 umed', MED],
  ['migaloo-1 uwhale', WHALE],
  ['pirin-1 unls', NLS],
  ['nyx unym', NYM],
  ['Oraichain orai', ORAI],
  ['passage-2 upasg', PASG],
  ['core-1 uxprt', XPRT],
  ['centauri-1 ppica', PICA],
  ['pocket upokt', POKT],
  ['regen-1 uregen', REGEN],
  ['secret-4 uscrt', SCRT],
  ['pacific-1 usei', SEI],
  ['sentinelhub-2 udvpn', DVPN],
  ['shentu-2.2 uctk', CTK],
  ['shido_9008-1 shido', SHIDO],
  ['sommelier-3 usomm', SOMM],
  ['stratos-1 wei', STOS],
  ['stride-1 ustrd', STRD],
  ['stride-1 stuatom', STATOM],
  ['stride-1 stuosmo', STOSMO],
  ['stride-1 stujuno', STJUNO],
  ['phoenix-1 uluna', LUNA],
  ['columbus-5 uluna', LUNC],
  ['columbus-5 uusd', USTC],
  ['xrplevm_1440000-1 axrp', XRP],
  ['zigchain-1 azig', ZIG],
]);
