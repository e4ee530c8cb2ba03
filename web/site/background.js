// Gives the program's long work a stack that can be suspended, so that it takes turns with the page.

export const canSuspend = "Suspending" in WebAssembly;

// Unlike a timer, a message is not slowed down when it comes often, or in a hidden tab.
const channel = new MessageChannel();
/** @returns {Promise<unknown>} */
function nextTask() {
  channel.port2.postMessage(null);
  return new Promise((resume) => (channel.port1.onmessage = resume));
}

// The program imports this very object. With a function in between, it could not be suspended.
export const suspend = canSuspend ? new WebAssembly.Suspending(nextTask) : () => {};

let hasWork = false;
let onWake = () => {};

export function wake() {
  hasWork = true;
  onWake();
}

/**
 * @param {() => void} runWork
 * @param {(cause: string) => void} fail
 */
export async function start(runWork, fail) {
  const run = canSuspend ? WebAssembly.promising(runWork) : runWork;
  try {
    for (;;) {
      if (!hasWork) await new Promise((resume) => (onWake = () => resume(null)));
      // Whoever woke it is still on the stack.
      await nextTask();
      hasWork = false;
      await run();
    }
  } catch (error) {
    fail(String(error));
  }
}
