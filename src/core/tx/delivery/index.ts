export { Courier } from './courier.ts';
export type { BroadcastMode } from './offer.ts';
export { isNews, isPending, nextSequence, type Parcel, ParcelSchema, type Progress } from './parcel.ts';
export { claimedSequence, type Reason, reasonOf } from './reasons.ts';
export { packParcel } from './turn.ts';
