export { Courier } from './courier.ts';
export { type Options, OptionsSchema } from './options.ts';
export { holdsTurn, isNews, isPending, mayTryAgain, type Parcel, ParcelSchema, type Progress } from './parcel.ts';
export { type Intent, type Plan, planTx } from './plan.ts';
export { packParcel } from './turn.ts';
