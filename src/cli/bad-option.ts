import { Fault } from '../core/fault.ts';

export const badOption = (message: string): Fault => new Fault('bad-option', message);
