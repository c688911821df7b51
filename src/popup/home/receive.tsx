import { Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { useChain } from '../chains/index.ts';
import { ChainChoice, useCurrentChain, WithCurrentChain } from '../current-chain.tsx';
import { ConfirmAddress } from '../devices/index.ts';
import { useAccountOn } from '../keyring/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import {
  Address,
  Button,
  Card,
  copyText,
  ExplorerLink,
  Foreign,
  Notice,
  ProblemNotice,
  QrCode,
  Screen,
  Skeleton,
  Stack,
  Text,
} from '../ui/index.ts';

export function ReceiveScreen({ params }: ScreenProps): JSX.Element {
  const current = useCurrentChain().chain;
  const chainId = params.chainId ?? current?.id;
  const chain = useChain(chainId).data;
  const choose = (chosen: string): void => navigate('/receive', { chainId: chosen }, { replace: true });
  const { data: account, problem } = useAccountOn(chainId);
  const copy = account && (
    <Button icon={Copy} onClick={() => copyText(account.address, 'Address')}>
      Copy address
    </Button>
  );
  return (
    <Screen title="Receive" back actions={<ChainChoice chain={chain} onChoose={choose} />} footer={copy}>
      <ProblemNotice problem={problem} />
      {account?.kind === 'watch' && (
        <Notice tone="warning">You only watch this account. Sextant cannot spend what it receives.</Notice>
      )}
      {!chainId && <WithCurrentChain>{() => null}</WithCurrentChain>}
      {chainId && !problem && (
        <Card>
          {account && chain ? (
            <Stack center gap={4}>
              <strong>
                <Foreign text={account.name} /> on <Foreign text={chain.name} />
              </strong>
              <QrCode text={account.address} label="QR code of your address" />
              <Address value={account.address} full />
            </Stack>
          ) : (
            <Stack center>
              <Skeleton width={196} height={196} />
            </Stack>
          )}
        </Card>
      )}
      <ConfirmAddress account={account} />
      {account && chain && (
        <Stack center gap={1}>
          <Text muted small>
            Sending from an exchange? Choose <Foreign text={chain.name} /> as the network. No memo is needed.
          </Text>
          <ExplorerLink chain={chain} account={account.address} />
        </Stack>
      )}
    </Screen>
  );
}
