import source from '../manifest.json' with { type: 'json' };
import project from '../package.json' with { type: 'json' };

export const FIREFOX_ID = 'wallet@sextant.invalid';

const shared = { ...source, version: project.version };
const SIDE_PAGE = 'wallet.html';

export const manifests = {
  chrome: {
    ...shared,
    minimum_chrome_version: '140',
    background: { service_worker: 'background.js', type: 'module' },
    permissions: [...source.permissions, 'sidePanel'],
    side_panel: { default_path: SIDE_PAGE },
  },
  firefox: {
    ...shared,
    background: { scripts: ['background.js'], type: 'module' },
    sidebar_action: {
      default_title: source.name,
      default_icon: source.icons[32],
      default_panel: SIDE_PAGE,
      open_at_install: false,
    },
    browser_specific_settings: {
      gecko: {
        id: FIREFOX_ID,
        strict_min_version: '140.0',
        // Addresses and signed transactions go to the nodes that the user switches on.
        data_collection_permissions: { required: ['financialAndPaymentInfo'] },
      },
    },
  },
};
