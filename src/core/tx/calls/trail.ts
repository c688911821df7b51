import * as v from 'valibot';
import { equalBytes } from '../../bytes.ts';
import { decodeAddress } from '../../chains/index.ts';
import { isFault } from '../../fault.ts';
import { type ExactJson, isJsonObject, type JsonObject } from '../../json.ts';
import { revealInvisible } from '../../text.ts';
import { prefixOf } from '../messages/checks.ts';
import type { Detail, Exit, Reading, Risk } from '../messages/entry.ts';
import { addressOn, type Path, type Sentence, say, text } from '../sentence.ts';

/**
 * How someone comes by the tokens: at the route's end, by holding them on the way, after a failure, as a fee, or by
 * instructions that are not read.
 */
type Role = 'end' | 'holder' | 'refund' | 'fee' | 'unread';

export interface Stop {
  address: string;
  path: Path;
  role: Role;
}

/** What is gathered while a call or a memo is followed. */
export interface Trail {
  details: Detail[];
  risks: Risk[];
  stops: Stop[];
  paths: Path[];
  /** False once some part of it is up to a contract that Sextant does not know. */
  certain: boolean;
}

export const newTrail = (): Trail => ({ details: [], risks: [], stops: [], paths: [], certain: true });

/** Rust reads a plus and leading zeros too. */
export const Amount = v.pipe(
  v.string(),
  v.regex(/^\+?\d{1,78}$/),
  v.transform((digits) => BigInt(digits)),
);

export function parsed<S extends v.GenericSchema>(schema: S, json: unknown): v.InferOutput<S> | undefined {
  const result = v.safeParse(schema, json);
  return result.success ? result.output : undefined;
}

/** A call is an object with one key, its name. */
export function callIn(json: ExactJson | undefined): { name: string; args: JsonObject } | undefined {
  const [[name, args] = [], ...others] = isJsonObject(json) ? Object.entries(json) : [];
  return name !== undefined && isJsonObject(args) && others.length === 0 ? { name, args } : undefined;
}

/** Completes "ask it to …" for a call that is not read. */
export function unreadCall(json: ExactJson | undefined, trail: Trail): Sentence {
  trail.certain = false;
  const name = callIn(json)?.name;
  return name ? say`run ${text(name)}` : say`run the call below`;
}

/** Whether one key stands behind both, as it does when only their prefixes differ. */
export const isSameAccount = (a: string, b: string): boolean =>
  a === b || (!!prefixOf(a) && !!prefixOf(b) && equalBytes(decodeAddress(a).bytes, decodeAddress(b).bytes));

export function stopAt(trail: Trail, role: Role, value: string, path: Path): Sentence {
  trail.stops.push({ address: value, path, role });
  return addressOn(value, path);
}

export function loseTrail(trail: Trail): Sentence {
  const sentence = say`Sextant cannot follow these instructions to their end. Anyone could get the tokens.`;
  trail.risks.push({ level: 'confirm', code: 'lost-route', sentence });
  trail.certain = false;
  return say`someone whom Sextant cannot name`;
}

/** `what` is all that the message hands over. The end comes first, since it matters most. */
export function exitsOf(stops: Stop[], what: Sentence): Exit[] {
  const ends = stops.filter(({ role }) => role === 'end');
  const others = stops.filter((stop) => !ends.some((end) => isSameAccount(end.address, stop.address)));
  return [...ends, ...others].map(({ address: value, path, role }) => {
    const who = addressOn(value, path);
    const sentences = {
      end: say`In the end ${what}, or what it buys, goes to ${who}`,
      holder: say`If that chain does not follow the instructions, ${what} stays with ${who}`,
      refund: say`If a step fails or leaves change, up to ${what} goes to ${who}`,
      unread: say`By instructions that Sextant cannot read, ${what}, or what it buys, may go to ${who}`,
      fee: say`A large share of ${what} goes as a fee to ${who}`,
    };
    return { address: value, path, sentence: sentences[role] };
  });
}

/** JSON with two readings, or too much of it to read, is never signed. It still has words, for a history. */
export function unlessAmbiguous(source: string, read: () => Reading): Reading {
  try {
    return read();
  } catch (error) {
    if (!isFault(error, 'repeated-field', 'too-deep')) throw error;
    const why = revealInvisible((error as Error).message);
    return {
      details: [{ label: 'Not read', value: text(source) }],
      risks: [
        { level: 'refuse', code: 'unsafe-bytes', sentence: [`What you would see might not be what would run. ${why}`] },
      ],
    };
  }
}
