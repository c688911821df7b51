export { DoubtLine, ProofLine, Standing } from './proof-line.tsx';
export { type LiveView, useView, type ViewValue } from './use-view.ts';
export { ViewNotice } from './view-notice.tsx';
