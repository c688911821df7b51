export { ConfirmAddress } from './confirm-address.tsx';
export { ImportDevice } from './import-device.tsx';
export { LedgerNotice, useLedger } from './ledger.tsx';
export { MovingCode } from './moving-code.tsx';
export { Scanner } from './scanner.tsx';
