import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Address, Avatar, Foreign, List, Row, Text, TextField } from '../ui/index.ts';

/** A longer list gets a search field. */
const FEW = 8;

interface Entry {
  name: string;
  address: string;
  memo: string;
  kind?: 'account' | 'contact';
}

export function ContactList<T extends Entry>({
  entries,
  onPick,
}: {
  entries: T[];
  onPick: (entry: T) => void;
}): JSX.Element {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const found = entries.filter(({ name, address }) => `${name.toLowerCase()} ${address}`.includes(wanted));
  return (
    <>
      {(entries.length > FEW || search) && (
        <TextField
          label="Search"
          hideLabel
          type="search"
          placeholder="Search by name or address"
          value={search}
          onInput={setSearch}
        />
      )}
      {found.length === 0 ? (
        <Text muted>Nothing matches.</Text>
      ) : (
        <List>
          {found.map((entry, place) => (
            <Row
              key={place}
              lead={<Avatar name={entry.name} />}
              title={<bdi>{entry.name}</bdi>}
              detail={
                <>
                  <Address value={entry.address} />
                  {entry.kind === 'account' && ' · in this wallet'}
                  {entry.memo && (
                    <div>
                      Memo: <Foreign text={entry.memo} />
                    </div>
                  )}
                </>
              }
              onClick={() => onPick(entry)}
            />
          ))}
        </List>
      )}
    </>
  );
}
