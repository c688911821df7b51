export { signingFor } from './pipeline.ts';
export type { Payload, SignRequest } from './request.ts';
export { signingPlanFor } from './review.ts';
