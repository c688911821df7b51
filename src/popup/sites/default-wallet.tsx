import type { JSX } from 'preact';
import { call } from '../client.ts';
import { type Action, useAction, useQuery } from '../hooks.ts';
import {
  Button,
  Checkbox,
  List,
  Loading,
  Notice,
  ProblemNotice,
  Row,
  Screen,
  Switch,
  Text,
  toast,
} from '../ui/index.ts';

const LABEL = 'Use Sextant when a site asks for Keplr';
const CHANGED = { on: ['default-wallet'] };
const WHY = 'Most sites look for a wallet under Keplr’s name, and Keplr or a wallet like it has taken that name here.';

const useChoose = (after?: () => void): Action<[sextant: boolean]> =>
  useAction(async (sextant: boolean) => {
    await call('sites.chooseDefault', { wallet: sextant ? 'sextant' : 'keplr' });
    after?.();
  });

const askToReload = (): void => toast('Reload any site that is open');

/** For set-up, where it shares a screen. */
export function DefaultWalletChoice(): JSX.Element {
  const { data } = useQuery('sites.default', {}, CHANGED);
  const choose = useChoose();
  return (
    <>
      <ProblemNotice problem={choose.problem} />
      <Checkbox checked={data === 'sextant'} onChange={(on) => choose.run(on)}>
        {LABEL}
      </Checkbox>
    </>
  );
}

/** Shown until the user has chosen one way or the other. */
export function KeplrNotice(): JSX.Element | null {
  const isOpen = useQuery('sites.default', {}, CHANGED).data === null;
  const opensKeplr = useQuery('sites.openKeplr', isOpen ? {} : null).data;
  const [take, leave] = [useChoose(askToReload), useChoose()];
  if (!isOpen || !opensKeplr) return null;
  const actions = (
    <>
      <Button small busy={take.busy} onClick={() => take.run(true)}>
        Use Sextant
      </Button>
      <Button small kind="secondary" busy={leave.busy} onClick={() => leave.run(false)}>
        Keep Keplr
      </Button>
    </>
  );
  return (
    <>
      <Notice title="Sites open Keplr, not Sextant" actions={actions}>
        {WHY} You can change your choice in Settings.
      </Notice>
      <ProblemNotice problem={take.problem ?? leave.problem} />
    </>
  );
}

export function DefaultWalletScreen(): JSX.Element {
  const { data, problem } = useQuery('sites.default', {}, CHANGED);
  const opensKeplr = useQuery('sites.openKeplr', {}, CHANGED).data;
  const choose = useChoose(askToReload);
  const isOn = data === 'sextant';
  return (
    <Screen title="Default wallet" back>
      {data === undefined ? (
        <Loading problem={problem} rows={1} />
      ) : (
        <>
          <List>
            <Row title={LABEL} action={<Switch label={LABEL} checked={isOn} onChange={(on) => choose.run(on)} />} />
          </List>
          <ProblemNotice problem={choose.problem} />
          {!isOn && opensKeplr && <Notice title="Sites open Keplr, not Sextant">{WHY}</Notice>}
          <Text muted>
            {isOn
              ? 'Choose Keplr on a site, and Sextant opens. Keplr still answers for Ethereum, Bitcoin and Starknet, and in a page that is embedded in another.'
              : 'While this is off, sites open Keplr if it is installed, and Sextant if it is not. A site’s own Sextant button always opens Sextant.'}
          </Text>
        </>
      )}
    </Screen>
  );
}
