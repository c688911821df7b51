const ORDER_EVENT = 'sextant:order';

/** Chrome runs a window's listeners in the order in which they were added, capturing or not. */
function capturesFirst(): boolean {
  const heard: boolean[] = [];
  for (const capture of [false, true])
    addEventListener(ORDER_EVENT, () => heard.push(capture), { capture, once: true });
  dispatchEvent(new Event(ORDER_EVENT));
  return heard[0] === true;
}

/**
 * Passes each message that is posted to this window through `change`, in a browser where Sextant's listener cannot get
 * ahead of another extension's.
 *
 * A message's `source` is the window of the last script on the stack. So a plain wrapper would make the messages of a
 * site's own frames and popups seem to come from the page itself. Here our code has returned before the real call is
 * made: the trap is the built-in `push`, which hands its three arguments to setters and then sets `length`, whose setter
 * is the built-in `apply`. The price is that `postMessage` returns a number.
 */
export function readdressPosts(change: (message: unknown) => unknown): void {
  if (capturesFirst()) return;
  const call: unknown[] = [];
  const trapArguments = Object.defineProperties(
    {},
    {
      0: { set: (post: unknown) => call.splice(0, 1, post) },
      1: { set: (target: unknown) => call.splice(1, 1, target) },
      2: {
        set: (args: unknown[]) =>
          call.splice(
            2,
            1,
            args.map((arg, at) => (at ? arg : change(arg))),
          ),
      },
      length: { set: Reflect.apply.bind(null, Reflect.apply, null, call) },
    },
  );
  window.postMessage = new Proxy(window.postMessage, { apply: Array.prototype.push.bind(trapArguments) });
}
