import { Fault } from '../fault.ts';
import { parseTime } from '../time.ts';
import { badRequest } from './errors.ts';
import { MAX_QUERY_LENGTH } from './limits.ts';

// CometBFT's language for searches and subscriptions: `tm.event = 'Tx' AND tx.height > 5`.

export interface Condition {
  key: string;
  operator: string;
  /** Text, or the digits of a number, or a time. Empty for `EXISTS`. */
  operand: string;
  kind: 'text' | 'number' | 'time';
}

/** Every value of each `type.attribute`. */
export type EventMap = Record<string, string[]>;

const CONDITION =
  /\s*([\w./-]+)(?:\s+(EXISTS)|\s*(<=|>=|<|>|=|\sCONTAINS)\s*(?:'([^']*)'|(\d+(?:\.\d+)?)|(?:TIME|DATE)\s+([\w:.+-]+)))(\s+AND\s|\s*$)/y;

export function parseConditions(query: string): Condition[] {
  if (query.length > MAX_QUERY_LENGTH) throw badRequest(`A query has at most ${MAX_QUERY_LENGTH} characters.`);
  const pattern = new RegExp(CONDITION);
  const conditions: Condition[] = [];
  for (;;) {
    const [, key, exists, operator = '', text, number, time, joint] = pattern.exec(query) ?? [];
    if (!key) throw badRequest("A query is conditions joined by AND, such as tm.event='Tx' AND tx.height>5.");
    const kind = number ? 'number' : time ? 'time' : 'text';
    conditions.push({ key, operator: exists ?? operator.trim(), operand: text ?? number ?? time ?? '', kind });
    if (!joint?.trim()) return conditions;
  }
}

const PLACES = 18;

/** Amounts such as `5uatom` compare by their leading number. */
function magnitudeOf(text: string, kind: 'number' | 'time'): bigint | undefined {
  if (kind === 'number') {
    const [, whole, fraction = ''] = /^(\d{1,100})(?:\.(\d+))?/.exec(text) ?? [];
    return whole ? BigInt(whole + fraction.slice(0, PLACES).padEnd(PLACES, '0')) : undefined;
  }
  try {
    return parseTime(text.includes('T') ? text : `${text}T00:00:00Z`);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function holdsFor({ operator, operand, kind }: Condition, value: string): boolean {
  if (operator === 'EXISTS') return true;
  if (kind === 'text') return operator === 'CONTAINS' ? value.includes(operand) : operator === '=' && value === operand;
  const [left, right] = [magnitudeOf(value, kind), magnitudeOf(operand, kind)];
  if (left === undefined || right === undefined) return false;
  return operator.includes(left === right ? '=' : left < right ? '<' : '>');
}

export const matches = (conditions: readonly Condition[], events: EventMap): boolean =>
  conditions.every(
    (each) => Object.hasOwn(events, each.key) && events[each.key]?.some((value) => holdsFor(each, value)),
  );
