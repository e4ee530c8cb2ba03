// Queues the program's sound. A browser allows none before the user has touched the page.

/** @type {AudioContext | undefined} */
let context;
let isAllowed = false;
let queuedUntil = 0;

for (const type of ["pointerup", "keydown"]) {
  addEventListener(type, () => ((isAllowed = true), context?.resume()), true);
}

/**
 * @param {number} sampleRate
 * @param {number} aheadSeconds
 */
export function wanted(sampleRate, aheadSeconds) {
  if (!isAllowed) return 0;
  context ??= new AudioContext({ sampleRate });
  if (context.state !== "running") return 0;
  // After a gap it starts a little ahead, and on a whole sample, so that the pieces join.
  if (queuedUntil < context.currentTime)
    queuedUntil = Math.ceil((context.currentTime + 0.03) * sampleRate) / sampleRate;
  return Math.max(0, Math.floor((context.currentTime + aheadSeconds - queuedUntil) * sampleRate));
}

/**
 * @param {Float32Array<ArrayBuffer>} left
 * @param {Float32Array<ArrayBuffer>} right
 */
export function play(left, right) {
  if (!context) return;
  const buffer = context.createBuffer(2, left.length, context.sampleRate);
  [left, right].forEach((samples, channel) => buffer.copyToChannel(samples, channel));
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.start(queuedUntil);
  queuedUntil += buffer.duration;
}
