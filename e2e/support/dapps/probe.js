// A content script for a test's copy of the build. It does, at the page's word, what any code in the relay's world could.
const orRefused = async (attempt) => {
  try {
    return await attempt();
  } catch {
    return 'refused';
  }
};

const tasks = {
  sendMessage: (message) => chrome.runtime.sendMessage(message),
  port: (request) =>
    new Promise((resolve) => {
      const port = chrome.runtime.connect({ name: 'page' });
      port.onMessage.addListener((frame) => {
        resolve(JSON.parse(frame.slice('1 '.length)));
        port.disconnect();
      });
      port.postMessage(`1 ${JSON.stringify(request)}`);
    }),
  storage: async () => ({
    local: await orRefused(() => chrome.storage.local.get(null)),
    sync: await orRefused(() => chrome.storage.sync.get(null)),
    session: await orRefused(() => chrome.storage.session.get(null)),
    databases: await orRefused(async () => Array.from(await indexedDB.databases(), ({ name }) => name)),
  }),
};

window.addEventListener('probe:do', async ({ detail }) => {
  const { task, input } = JSON.parse(detail);
  const result = await orRefused(() => tasks[task](input));
  window.dispatchEvent(new CustomEvent('probe:done', { detail: JSON.stringify(result) }));
});
