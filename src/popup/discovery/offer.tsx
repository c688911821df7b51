import { Telescope } from 'lucide-preact';
import type { JSX } from 'preact';
import { navigate } from '../router.ts';
import { Avatar, List, Row } from '../ui/index.ts';

export const FindFundsOffer = (): JSX.Element => (
  <List>
    <Row
      lead={<Avatar icon={Telescope} tone="accent" />}
      title="Find my funds"
      detail="Look for the chains and accounts that hold them"
      onClick={() => navigate('/find')}
    />
  </List>
);
