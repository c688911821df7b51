import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import { navigate, type ScreenEntry } from '../router.ts';
import { Avatar, List, Row, Screen, Section, Stack, Text } from '../ui/index.ts';

const GROUPS = ['Wallet', 'Networks', 'Tools'] as const;

export function SettingsScreen({ screens }: { screens: ScreenEntry[] }): JSX.Element {
  const entries = screens.flatMap(({ path, settings }) => (settings ? [{ path, ...settings }] : []));
  return (
    <Screen title="Settings">
      {GROUPS.map((group) => (
        <Section key={group} title={group}>
          <List>
            {entries
              .filter((entry) => entry.group === group)
              .map(({ path, label, detail, icon }) => (
                <Row
                  key={path}
                  lead={<Avatar icon={icon} />}
                  title={label}
                  detail={detail}
                  onClick={() => navigate(path)}
                />
              ))}
          </List>
        </Section>
      ))}
      <Stack center>
        <Text muted small>
          Sextant {browser.runtime.getManifest().version}
        </Text>
      </Stack>
    </Screen>
  );
}
