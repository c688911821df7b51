import { Search, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useLate } from '../late.ts';
import { navigate } from '../router.ts';
import { Button, IconButton, Inline, List, Section, Text } from '../ui/index.ts';
import type { Portfolio } from './portfolio.tsx';
import { TokenRow } from './token-row.tsx';
import { matches } from './totals.ts';

/** They fill the toolbar's popup. The rest follow the first frame. */
const FIRST_ROWS = 5;

const loadUnknown = (): Promise<typeof import('./unknown-tokens.tsx')> => import('./unknown-tokens.tsx');

function SearchField({ value, onInput }: { value: string; onInput: (value: string) => void }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  return (
    <input
      ref={field}
      class="home-search"
      type="search"
      aria-label="Search"
      placeholder="A token, a chain or a denom"
      spellcheck={false}
      maxLength={200}
      value={value}
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
    />
  );
}

export function TokenList({ portfolio }: { portfolio: Portfolio }): JSX.Element {
  const [search, setSearch] = useState<string>();
  const late = useLate(loadUnknown);
  const found = search ? portfolio.tokens.filter((sum) => matches(sum, search)) : portfolio.tokens;
  const listed = found.filter(({ token }) => token.listed);
  const unknown = found.filter(({ token }) => !token.listed);
  const searching = search !== undefined;
  const aside = (
    <Inline gap={0}>
      {portfolio.prices.list?.enabled === false && (
        <Button small kind="quiet" onClick={() => navigate('/prices')}>
          Show net worth
        </Button>
      )}
      <IconButton
        icon={searching ? X : Search}
        label={searching ? 'Close the search' : 'Search tokens'}
        onClick={() => setSearch(searching ? undefined : '')}
      />
    </Inline>
  );
  return (
    <div class="home-section">
      <Section title="Tokens" aside={aside}>
        {searching && <SearchField value={search} onInput={setSearch} />}
        {listed.length > 0 && (
          <List>
            {listed.slice(0, late ? undefined : FIRST_ROWS).map((sum) => (
              <TokenRow key={sum.key} sum={sum} portfolio={portfolio} />
            ))}
          </List>
        )}
        {found.length === 0 && (
          <div role="status">
            <Text muted>No token here matches that.</Text>
          </div>
        )}
        {late && unknown.length > 0 && <late.UnknownTokens sums={unknown} portfolio={portfolio} />}
      </Section>
    </div>
  );
}
