import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import type { Problem } from '../../core/fault.ts';
import {
  channelsWanted,
  type Finding,
  factsWanted,
  findingKey,
  previewWanted,
  type Review,
  type ReviewContext,
  reviewTransaction,
  type Subject,
} from '../../core/tx/review/index.ts';
import { encodeWire } from '../../core/wire.ts';
import { type Query, useQuery } from '../hooks.ts';

/** How long signing waits for the chain. The checks go on after that, and still count if they arrive. */
const PATIENCE_MS = 4000;
/** For tokens that are passed on from chain to chain. Their way takes longer to prove, and needs a tick if it is not. */
const ROUTE_PATIENCE_MS = 15_000;
const REFRESH_MS = 20_000;

export interface ReviewOptions extends Omit<ReviewContext, 'known' | 'blindSpots' | 'facts' | 'channels'> {
  subject: Subject;
  /** Asks no node. */
  offline?: boolean;
}

export type Check =
  | { state: 'checking' | 'offline' }
  | { state: 'done'; basis: Result<'review.facts'>['basis'] }
  /** With no problem, the nodes are merely slow. */
  | { state: 'unchecked'; problem: Problem | undefined; loading: boolean; retry(): void };

export interface ReviewState extends Review {
  context: ReviewContext;
  check: Check;
  /** A node's word. No finding depends on it, and signing does not wait for it. */
  preview: Query<Result<'review.preview'>> | undefined;
  isTicked(finding: Finding): boolean;
  setTicked(finding: Finding, ticked: boolean): void;
  /** What stands in the way of signing. */
  obstacle: 'refused' | 'checking' | 'ticks' | undefined;
  /** Changes with what would be signed and with what is said of it. */
  identity: string;
}

function useTimeUp(key: string, patience: number): boolean {
  const [expired, setExpired] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setExpired(key), patience);
    return () => clearTimeout(timer);
  }, [key, patience]);
  return expired === key;
}

/** The review is worked out here, from the subject itself, so what is drawn can never lag behind what would be signed. */
export function useReview({ subject, offline, ...given }: ReviewOptions): ReviewState {
  const { chain, address } = given;
  const subjectKey = encodeWire([subject, given]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: objects are compared by content, through their text
  const bare = useMemo(() => reviewTransaction(subject, given), [subjectKey]);
  const wanted = offline || !bare.read ? null : { chainId: chain.id, address, ...factsWanted(bare) };
  const facts = useQuery('review.facts', wanted, { on: ['views'], everyMs: REFRESH_MS });
  const channels = offline ? undefined : channelsWanted(bare);
  const routes = useQuery('review.channels', channels ? { chainId: chain.id, ...channels } : null, {
    on: ['views'],
  });
  const trial = offline ? undefined : previewWanted(bare, address);
  const preview = useQuery('review.preview', trial ? { chainId: chain.id, ...trial } : null);
  const known = useQuery('review.known', {}, { on: ['contacts', 'keyring'] });
  const blind = useQuery('review.blindSpots', { chainId: chain.id, address }, { on: ['set-aside'] });
  const isTimeUp = useTimeUp(encodeWire(wanted), PATIENCE_MS);
  const onward = bare.read?.content.messages.some(({ paths }) => paths.length > 0) ? channels : undefined;
  const isRouteLate = useTimeUp(encodeWire(onward ?? null), ROUTE_PATIENCE_MS);
  const unanswered = routes.problem || isRouteLate ? onward?.paths.map((path) => ({ path })) : undefined;
  const ways = routes.data ?? unanswered;
  const [ticked, setTicked] = useState<string[]>([]);

  // A check that failed has ruled nothing out.
  const blindSpots = {
    lookAlikes: !!(known.problem ?? blind.problem ?? blind.data?.lookAlikes),
    earlierPayments: !!(blind.problem ?? blind.data?.earlierPayments),
  };
  const context = { ...given, blindSpots, known: known.data, facts: facts.data?.facts, channels: ways };
  // biome-ignore lint/correctness/useExhaustiveDependencies: as above
  const review = useMemo(
    () => reviewTransaction(subject, context),
    [subjectKey, encodeWire(blindSpots), known.data, facts.data, routes.data, !unanswered],
  );
  const isTicked = (finding: Finding): boolean => ticked.includes(findingKey(finding));

  function checkOf(): Check {
    const { data, problem, loading, refresh } = facts;
    if (!wanted) return { state: 'offline' };
    if (data) return { state: 'done', basis: data.basis };
    return problem || isTimeUp ? { state: 'unchecked', problem, loading, retry: refresh } : { state: 'checking' };
  }
  const check = checkOf();

  function obstacleOf(): ReviewState['obstacle'] {
    if (review.findings.some(({ level }) => level === 'refuse')) return 'refused';
    const awaitsRoutes = (channels && routes.loading && !isTimeUp) || (onward && !ways);
    if (check.state === 'checking' || awaitsRoutes || [known, blind].some(({ data, problem }) => !data && !problem))
      return 'checking';
    return review.findings.every((finding) => finding.level === 'note' || isTicked(finding)) ? undefined : 'ticks';
  }

  return {
    ...review,
    context,
    check,
    preview: trial && preview,
    isTicked,
    setTicked(finding, on) {
      const key = findingKey(finding);
      setTicked((keys) => (on ? [...keys, key] : keys.filter((other) => other !== key)));
    },
    obstacle: obstacleOf(),
    identity: subjectKey + review.findings.map(findingKey).join(),
  };
}
