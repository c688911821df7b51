/** Hardware wallets, and the cable or camera that reaches them. */
export interface DeviceFailures {
  'camera-unavailable': undefined;
  'device-busy': undefined;
  'device-chain': undefined;
  'device-document': undefined;
  'device-expert-mode': undefined;
  'device-locked': undefined;
  'device-other': undefined;
  'device-out-of-turn': undefined;
  'device-prefix': undefined;
  'device-rejected': undefined;
  'device-reply': undefined;
  'device-too-large': undefined;
  'device-unplugged': undefined;
  'device-wrong-app': undefined;
  'qr-damaged': undefined;
  'qr-other-kind': undefined;
  'qr-other-request': undefined;
}
