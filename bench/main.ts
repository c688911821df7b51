import { balancesRows } from './balances.ts';
import { denomsRows } from './denoms.ts';
import { feedRows } from './feeds.ts';
import { gatewayRows } from './gateway.ts';
import { headerRows } from './header.ts';
import { heapRows } from './heap.ts';
import { historyRows } from './history.ts';
import { firefoxRows, refreshRows } from './one-trip.ts';
import { popupRows } from './popup.ts';
import { chainsRows, idleRows, sendRows } from './requests.ts';
import { type Row, tableOf } from './row.ts';
import { sizeRows } from './size.ts';
import { soakRows } from './soak.ts';
import { createStage, type Stage } from './stage.ts';
import { stakingRows } from './staking.ts';

const BENCHMARKS: Record<string, (stage: Stage) => Promise<Row[]>> = {
  // First, while no other wallet is there to ask the nodes anything.
  idle: idleRows,
  send: sendRows,
  chains: chainsRows,
  firefox: firefoxRows,
  refresh: refreshRows,
  balances: balancesRows,
  staking: stakingRows,
  header: headerRows,
  popup: popupRows,
  denoms: denomsRows,
  heap: heapRows,
  history: historyRows,
  size: sizeRows,
  soak: soakRows,
  // Last, with the processor to itself.
  feeds: (stage) => stage.stop().then(feedRows),
  gateway: (stage) => stage.stop().then(gatewayRows),
};

const names = Object.keys(BENCHMARKS);
// The soak takes longer than all the others together.
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names.filter((name) => name !== 'soak');
const unknown = wanted.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named "${unknown}". Choose from: ${names.join(', ')}.`);
  process.exit(2);
}

// Only the table goes to stdout.
const stage = createStage(console.error);
const rows: Row[] = [];
try {
  for (const [name, measure] of Object.entries(BENCHMARKS).filter(([each]) => wanted.includes(each))) {
    console.error(`Measuring ${name}…`);
    const measured = await measure(stage).catch((error: unknown) => {
      // The others are still worth their minutes.
      console.error(error);
      process.exitCode = 1;
      return [];
    });
    for (const { result } of measured) console.error(`  ${result}`);
    rows.push(...measured);
  }
} finally {
  if (rows.length > 0) console.log(tableOf(rows));
  await stage.stop();
}
