export { ClockNotice, useClockOffset } from './clock-notice.tsx';
export { DoubtLine, isOld, ProofLine, Standing } from './proof-line.tsx';
export { inTurn, roundOf, settling, untilKnown } from './refreshing.ts';
export { type LiveView, useView, type ViewValue } from './use-view.ts';
export { ViewNotice } from './view-notice.tsx';
