/** The gateway and its command, and the project’s own tools. */
export interface ServiceFailures {
  'bad-option': undefined;
  'bad-token': undefined;
  busy: { limit?: number };
  'cannot-listen': undefined;
  'go-build-failed': undefined;
  'go-missing': undefined;
  'go-too-old': undefined;
  'injective-missing': undefined;
  'list-too-long': undefined;
  'malformed-reply': undefined;
  'no-method': undefined;
  'node-refused': undefined;
  'not-a-call': undefined;
  'not-found': undefined;
  'not-included': undefined;
  'not-json': undefined;
  'other-root': undefined;
  'other-validators': undefined;
  'search-mismatch': undefined;
  'trust-store': undefined;
  'tx-unknown': undefined;
  'waiting-to-go': undefined;
  'watch-list': undefined;
}
