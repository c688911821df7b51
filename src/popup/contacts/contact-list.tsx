import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Address, Avatar, Foreign, List, Row, Section, Text, TextField } from '../ui/index.ts';
import { sameName } from './names.ts';

/** A longer list gets a search field. */
const FEW = 8;

interface Entry {
  name: string;
  address: string;
  memo: string;
  kind?: 'account' | 'watched' | 'contact';
  chainId?: string;
  chainName?: string | undefined;
}

export const KINDS = { account: 'In this wallet', watched: 'Only watched', contact: '' };

const networkOf = ({ chainId, address }: Entry): string => chainId ?? address.slice(0, address.lastIndexOf('1'));

function EntryRow({ entry, all, onClick }: { entry: Entry; all: Entry[]; onClick: () => void }): JSX.Element {
  const { name, address, memo, kind = 'contact', chainName } = entry;
  const hasNamesake = all.some(
    (other) => other !== entry && sameName(other.name, name) && networkOf(other) === networkOf(entry),
  );
  return (
    <Row
      lead={<Avatar name={name} />}
      title={
        <>
          <bdi>{name}</bdi>
          {chainName && ' '}
          {chainName && (
            <Text muted>
              <Foreign text={`on ${chainName}`} />
            </Text>
          )}
        </>
      }
      detail={
        <>
          <Address value={address} full={hasNamesake} />
          {KINDS[kind] && <div>{KINDS[kind]}</div>}
          {memo && (
            <div>
              Memo: <Foreign text={memo} />
            </div>
          )}
          {hasNamesake && (
            <div>
              <Text tone="warning">Another has the same name</Text>
            </div>
          )}
        </>
      }
      onClick={onClick}
    />
  );
}

interface ListProps<T> {
  /** One with no title stands bare. */
  groups: { title?: string; entries: T[] }[];
  onPick: (entry: T) => void;
}

export function ContactList<T extends Entry>({ groups, onPick }: ListProps<T>): JSX.Element {
  const [search, setSearch] = useState('');
  const words = search.toLowerCase().split(/\s+/);
  const matches = ({ name, address, chainName = '' }: Entry): boolean =>
    `${name.toLowerCase()} ${address}`.includes(search.trim().toLowerCase()) ||
    words.every((word) => `${name} ${chainName}`.toLowerCase().includes(word));
  const all = groups.flatMap(({ entries }) => entries);
  return (
    <>
      {(all.length > FEW || search) && (
        <TextField
          label="Search"
          hideLabel
          type="search"
          placeholder="Search by name or address"
          value={search}
          onInput={setSearch}
        />
      )}
      {!all.some(matches) && <Text muted>Nothing matches.</Text>}
      {groups.map(({ title, entries }) => {
        const rows = entries
          .filter(matches)
          .map((entry, place) => <EntryRow key={place} entry={entry} all={entries} onClick={() => onPick(entry)} />);
        if (rows.length === 0) return null;
        const list = <List key={title}>{rows}</List>;
        return title ? (
          <Section key={title} title={<Foreign text={title} />}>
            {list}
          </Section>
        ) : (
          list
        );
      })}
    </>
  );
}
